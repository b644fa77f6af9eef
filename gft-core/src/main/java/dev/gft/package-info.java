/**
 * What tests and factories work with: the execution context, instances, rows and SQL.
 *
 * <p>GFT implements the interfaces here, except those marked as functional, and may add methods to them.
 */
@NullMarked
package dev.gft;

import org.jspecify.annotations.NullMarked;
