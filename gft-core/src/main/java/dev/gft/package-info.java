/** What tests and factories work with: the execution context, instances, rows and SQL. */
@NullMarked
package dev.gft;

import org.jspecify.annotations.NullMarked;
