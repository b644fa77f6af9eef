/** GFT without JUnit: scenarios from plain Java, exports, and the command line. */
@NullMarked
package dev.gft.standalone;

import org.jspecify.annotations.NullMarked;
