/** The shop of Castro and Arts's paper. */
@NullMarked
package dev.gft.sample.shop;

import org.jspecify.annotations.NullMarked;
