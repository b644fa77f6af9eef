/** JDBC without the ceremony, for GFT's own statements. */
@NullMarked
package dev.gft.internal.jdbc;

import org.jspecify.annotations.NullMarked;
