/** Tables, columns and SQL values, as they are on every database. */
@NullMarked
package dev.gft.internal.schema;

import org.jspecify.annotations.NullMarked;
