/** H2. In this JVM, writes are noted by Java triggers and by the engine's own modification counts. */
@NullMarked
package dev.gft.internal.dialect.h2;

import org.jspecify.annotations.NullMarked;
