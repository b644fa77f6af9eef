/** Random sequences of commands. Start with {@link dev.gft.sequence.Commands}. */
@NullMarked
package dev.gft.sequence;

import org.jspecify.annotations.NullMarked;
