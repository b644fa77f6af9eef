/** A small ledger that keeps its data in memory, without SQL. */
@NullMarked
package dev.gft.sample.ledger;

import org.jspecify.annotations.NullMarked;
