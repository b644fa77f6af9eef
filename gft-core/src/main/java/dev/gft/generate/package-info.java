/** Generated values and generated rows. */
@NullMarked
package dev.gft.generate;

import org.jspecify.annotations.NullMarked;
