package dev.gft.bench;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.api.state.Action;
import net.jqwik.api.state.ActionChain;
import net.jqwik.api.state.Transformer;
import org.junit.platform.engine.discovery.DiscoverySelectors;

/** jqwik's action chains with GFT's budget. It is credited with the shortest failing chain that it ran at any time. */
class JqwikPeer {
    private static final int MOST_SHRINK_RUNS = 10_000;

    private static Supplier<Subject> subjects;
    private static Runnable reset;
    private static long seed;
    private static int tries;
    private static int shortest;
    private static int length;
    private static long steps;
    private static int shrinkRuns;

    /** The one kind of error that jqwik and JUnit let pass. */
    private static final class Spent extends OutOfMemoryError {
        private static final long serialVersionUID = 1L;
    }

    static SearchBench.Result search(Supplier<Subject> fresh, Runnable resetState, long newSeed, int sequences) {
        reset = resetState;
        subjects = fresh;
        seed = newSeed;
        tries = sequences;
        shortest = 0;
        steps = 0;
        shrinkRuns = 0;
        try {
            launch();
        } catch (Spent e) {
            return new SearchBench.Result(shortest, 0, MOST_SHRINK_RUNS, steps);
        }
        return new SearchBench.Result(shortest, 0, shrinkRuns, steps);
    }

    private static void launch() {
        var summary = Launches.run(
                Map.of(
                        "jqwik.database",
                        "target/bench/jqwik-database",
                        "jqwik.failures.after.default",
                        "RANDOM_SEED",
                        "jqwik.reporting.onlyfailures",
                        "true"),
                DiscoverySelectors.selectClass(JqwikPeer.class));
        if (summary.getTestsStartedCount() != 1 || (summary.getTotalFailureCount() > 0) != (shortest > 0)) {
            throw new IllegalStateException(
                    "jqwik did not run as meant",
                    summary.getFailures().stream()
                            .findFirst()
                            .map(failure -> failure.getException())
                            .orElse(null));
        }
    }

    static final class Budgeted implements AroundPropertyHook {
        @Override
        public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
                throws Throwable {
            context.attributes().setSeed(String.valueOf(seed));
            context.attributes().setTries(tries);
            return property.execute();
        }
    }

    /** jqwik's own bound on shrinking leaves a thread running into the next seed, so {@link #perform} ends it. */
    @AddLifecycleHook(Budgeted.class)
    @Property(shrinking = net.jqwik.api.ShrinkingMode.FULL)
    void holds(@ForAll("chains") ActionChain<Subject> chain) {
        chain.run();
    }

    @Provide
    Arbitrary<ActionChain<Subject>> chains() {
        var chains = ActionChain.startWith(() -> {
            length = 0;
            return subjects.get();
        });
        for (int i = subjects.get().operations.size() - 1; i >= 0; i--) {
            chains = chains.withAction(action(i));
        }
        return chains.withMaxTransformations(50);
    }

    private static Action.Dependent<Subject> action(int index) {
        return new Action.Dependent<>() {
            @Override
            public boolean precondition(Subject subject) {
                return subject.operations.get(index).params().stream()
                        .allMatch(param -> param.pool().isEmpty()
                                || !subject.pools.get(param.pool()).isEmpty());
            }

            @Override
            public Arbitrary<Transformer<Subject>> transformer(Subject subject) {
                List<Arbitrary<Integer>> params = subject.operations.get(index).params().stream()
                        .<Arbitrary<Integer>>map(param -> param.pool().isEmpty()
                                ? Arbitraries.integers().between(param.min(), param.max())
                                : Arbitraries.of(List.copyOf(subject.pools.get(param.pool()))))
                        .toList();
                Arbitrary<List<Integer>> arguments = params.isEmpty()
                        ? Arbitraries.just(List.of())
                        : Combinators.combine(params).as(values -> values);
                return arguments.map(values -> Transformer.mutate(
                        subject.operations.get(index).name() + values, state -> perform(state, index, values)));
            }
        };
    }

    private static void perform(Subject subject, int index, List<Integer> values) {
        if (shortest > 0 && length == 0 && ++shrinkRuns > MOST_SHRINK_RUNS) {
            throw new Spent();
        }
        // jqwik starts more chains than it runs, so the state is reset only for those that take a step.
        if (length++ == 0) {
            reset.run();
        }
        steps++;
        subject.operations
                .get(index)
                .body()
                .accept(values.stream().mapToInt(Integer::intValue).toArray());
        try {
            subject.check();
        } catch (AssertionError e) {
            shortest = shortest == 0 ? length : Math.min(shortest, length);
            throw e;
        }
    }
}
