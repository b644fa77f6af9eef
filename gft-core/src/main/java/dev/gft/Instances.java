package dev.gft;

import java.util.stream.Stream;

/**
 * The instances of the initial state in a stable order, whatever the test writes meanwhile. They are streamed, so there
 * may be more than fit in memory.
 *
 * <pre>{@code
 * @GeneralizedTest
 * void everyAccountCanBeClosed(Instances<Account> accounts) {
 *     accounts.checkEach(account -> assertTrue(bank.close(account.id())));
 * }
 * }</pre>
 *
 * @param <T> a record, a bean, {@link Row}, or a type that the factory defines
 */
public interface Instances<T> extends Iterable<T> {
    /**
     * Code that may throw anything, such as a rule that fails.
     *
     * @param <T> what it is given
     */
    @FunctionalInterface
    interface Check<T> {
        /** Runs the code. */
        void accept(T value) throws Exception;
    }

    /** How many there are. */
    long count();

    /** The instances as a stream. */
    Stream<T> stream();

    /**
     * Checks a rule for each instance, and reports all that fail in one error. After each instance the database goes
     * back to how it was when this method was called.
     */
    void checkEach(Check<? super T> rule);
}
