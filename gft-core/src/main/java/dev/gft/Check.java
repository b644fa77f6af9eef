package dev.gft;

/**
 * Code that is given a value and may throw anything, such as a rule that fails.
 *
 * @param <T> what it is given
 */
@FunctionalInterface
public interface Check<T> {
    /** Runs the code. */
    void accept(T value) throws Exception;
}
