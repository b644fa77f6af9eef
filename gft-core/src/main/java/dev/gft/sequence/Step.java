package dev.gft.sequence;

import dev.gft.Action;
import dev.gft.generate.Gen;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One execution of a command. All its randomness must come from here, so that it can be shrunk and replayed. */
public interface Step {
    /** A generated argument. */
    <T extends @Nullable Object> T draw(Gen<T> gen);

    /** A value of the pool. If it has none, the step is given up, and GFT first runs a command that adds one. */
    <T> T pick(Pool<T> pool);

    /** A value of the pool that meets a condition. If it has none, the step is given up. */
    <T> T pick(Pool<T> pool, Predicate<? super T> condition);

    /** Mostly a value of the pool; now and then, for negative tests, a removed one or a generated one that is not in it. */
    <T> T pickOrUnknown(Pool<T> pool, Gen<T> unknown);

    /** A call whose outcome is to be validated. It is made by {@link Call#check}. */
    <T extends @Nullable Object> Call<T> call(Callable<T> call);

    /** As {@link #call}, for a method without a result. */
    Call<@Nullable Void> run(Action action);

    /** Counts a situation for the summary. The search also returns to the steps that led to a rare label. */
    void label(String label);

    /** Adds a number to a measure, whose least, mean and greatest value the summary shows. */
    void measure(String name, double value);
}
