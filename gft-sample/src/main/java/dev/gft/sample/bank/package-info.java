/** The bank of Haller's paper: year-end interest, and Christmas presents. */
@NullMarked
package dev.gft.sample.bank;

import org.jspecify.annotations.NullMarked;
