package dev.gft.internal.context;

import static java.util.Objects.requireNonNull;

import dev.gft.Action;
import dev.gft.Batch;
import dev.gft.Check;
import dev.gft.GftException;
import dev.gft.Instances;
import dev.gft.internal.instance.InstanceSet;
import dev.gft.internal.instance.InstanceSource;
import dev.gft.internal.instance.Mapper;
import dev.gft.internal.support.Progress;
import dev.gft.internal.support.Text;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A set of instances as a test sees it.
 *
 * @param counted whether the test was given it as a parameter, so that its instances are in the results already
 */
record InstanceView<T>(
        Class<T> type, InstanceSource source, InstanceSet set, Context context, boolean counted, Runnable onUse)
        implements Instances<T> {
    T get(long index) {
        return requireNonNull(Mapper.cast(type, set.get(index)));
    }

    @Override
    public long count() {
        onUse.run();
        return set.size();
    }

    @Override
    public Stream<T> stream() {
        return LongStream.range(0, count()).mapToObj(this::located);
    }

    private T located(long index) {
        try {
            return get(index);
        } catch (GftException e) {
            throw new GftException(new Argument(source, set, index).describe() + "\n" + e.getMessage(), e);
        }
    }

    @Override
    public Iterator<T> iterator() {
        return stream().iterator();
    }

    @Override
    public void checkEach(Check<? super T> rule) {
        TestCase test = begin();
        Tally tally = new Tally(test, set);
        Progress progress = new Progress(test.name().method(), "instance");
        Selection selection = context.run().selection();
        try (Rounds rounds = test.rounds()) {
            for (long index = 0; index < count(); index++) {
                if (selection.isPartial()
                        && !test.hasKey()
                        && !selection.asks(
                                context.spec(), test.name().method(), Selection.key(List.of(set.key(index))))) {
                    continue;
                }
                boolean passed = false;
                try {
                    rule.accept(get(index));
                    test.stopIfInterrupted(null);
                    test.checkIfDifferent();
                    passed = true;
                    tally.passed();
                } catch (Exception | AssertionError e) {
                    tally.add(index, e, () -> test.written("It wrote:"));
                }
                rounds.next(passed);
                progress.advance();
            }
        } catch (GftException e) {
            if (!tally.isEmpty()) {
                e.addSuppressed(tally.failure(!test.hasKey(), ""));
            }
            throw e;
        } finally {
            note(test, tally);
        }
        if (!tally.isEmpty()) {
            throw tally.failure(!test.hasKey(), "");
        }
        if (tally.skip().isPresent()) {
            throw tally.skip().get();
        }
    }

    /** Counts the instances that were checked, in place of the whole set that a test counts unless it is skipped. */
    void note(TestCase test, Tally tally) {
        test.name().cell(context).add("instances", (double)
                (tally.checked() - (counted && tally.skip().isEmpty() ? count() : 0)));
    }

    @Override
    public Batch<T> batch(Action job) {
        return new BatchCheck<>(this, begin(), job);
    }

    private TestCase begin() {
        if (count() == 0) {
            throw new GftException(
                    "There is nothing to check: scenario " + context.scenario() + " has no instance in " + source
                            + ". Add rows, or take the instances as a parameter, which skips the test in such a scenario.");
        }
        return context.test();
    }

    @Override
    public String toString() {
        return Text.count(count(), "instance") + " of " + type.getSimpleName();
    }
}
