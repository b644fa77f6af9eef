package dev.gft.sequence;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A call to the service, and when each of its outcomes is justified. The conditions are facts read before the call. If
 * several hold, any of their outcomes is accepted; anything else fails.
 *
 * <pre>{@code
 * step.call(() -> shop.order(customer, product))
 *         .returnsWhen(known && (gold || !featured))
 *         .throwsWhen(!known, UnknownCustomer.class)
 *         .throwsWhen(featured && !gold, NotGold.class)
 *         .check()
 *         .ifReturned(orders::add);
 * }</pre>
 *
 * @param <T> the call's result
 */
public interface Call<T extends @Nullable Object> {
    /**
     * What a call did, once that is found justified.
     *
     * @param <T> the call's result
     */
    interface Outcome<T extends @Nullable Object> {
        /** Runs the action with the result, which may be null, unless the call threw. */
        void ifReturned(Consumer<? super T> action);

        /** What the call threw; empty if it returned. */
        Optional<Exception> thrown();
    }

    /** Any result is justified if the condition holds. */
    Call<T> returnsWhen(boolean condition);

    /** A result equal to this one is justified if the condition holds. Decimals are equal whatever their scale. */
    Call<T> returnsWhen(boolean condition, T value);

    /** A result that passes the test is justified if the condition holds; {@code name} stands for it in reports. */
    Call<T> returnsWhen(boolean condition, String name, Predicate<? super T> test);

    /** An exception of this type is justified if the condition holds. */
    Call<T> throwsWhen(boolean condition, Class<? extends Exception> type);

    /** Makes the call, and fails the step unless its outcome is justified. */
    Outcome<T> check();
}
