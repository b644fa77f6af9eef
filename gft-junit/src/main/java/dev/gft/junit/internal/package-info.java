/** What JUnit finds by its service loader. */
@NullMarked
package dev.gft.junit.internal;

import org.jspecify.annotations.NullMarked;
