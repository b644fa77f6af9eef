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
    /** How many there are. */
    long count();

    /** The instances as a stream. */
    Stream<T> stream();

    /**
     * Checks a rule for each instance, and reports all that fail in one error. After each instance the database goes
     * back to how it was when this method was called. A JUnit assumption that does not hold passes over its instance alone.
     */
    void checkEach(Check<? super T> rule);

    /** A deep test of a job that works on these instances all at once. They must be rows of a table with a primary key. */
    Batch<T> batch(Action job);
}
