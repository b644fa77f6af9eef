/** Runs tests on scenarios: loads each state, gives tests their context, explains failures, and restores. */
@NullMarked
package dev.gft.internal.context;

import org.jspecify.annotations.NullMarked;
