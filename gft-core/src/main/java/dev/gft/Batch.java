package dev.gft;

import java.util.function.Predicate;

/**
 * A deep test: a job runs once, and then each instance's row before it is compared with that row afterwards.
 *
 * <pre>{@code
 * @GeneralizedTest
 * void savingsEarnInterest(@From(where = "kind = 'SAVINGS'") Instances<Account> savings) {
 *     savings.batch(bank::yearEnd)
 *             .changesNoOtherRow("booking")
 *             .checkEach((before, after) -> assertEquals(withInterest(before.balance()), after.balance()));
 * }
 * }</pre>
 *
 * <p>Each method but {@link #checkEach} adds to this batch, and returns it.
 *
 * @param <T> the type of the instances
 */
public interface Batch<T> {
    /**
     * What must hold between an instance and the row with its key after the job.
     *
     * @param <T> the type of the instances
     */
    @FunctionalInterface
    interface Rule<T> {
        /** Throws if the rule does not hold. */
        void check(T before, T after) throws Exception;
    }

    /** The job must delete exactly the instances that meet one of these conditions. Without any, it must delete none. */
    Batch<T> deletes(Predicate<? super T> condition);

    /** The job must insert, update or delete no row but those of the instances, except in these tables. */
    Batch<T> changesNoOtherRow(String... exceptTables);

    /**
     * Runs the job, checks the rule for each instance that is to stay, and reports all failing rows, grouped by cause. A
     * JUnit assumption that does not hold passes over its instance alone.
     */
    void checkEach(Rule<? super T> rule);
}
