/** GFT for JUnit Jupiter. Start with {@link dev.gft.junit.TestRepository}. */
@NullMarked
package dev.gft.junit;

import org.jspecify.annotations.NullMarked;
