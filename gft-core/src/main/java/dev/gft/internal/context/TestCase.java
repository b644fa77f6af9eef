package dev.gft.internal.context;

import dev.gft.GftException;
import dev.gft.internal.result.Entry;
import dev.gft.internal.support.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One execution of a test on a scenario, from taking the turn to restoring the state. */
public final class TestCase {
    /** Starts the line of a failure that says how to run it again. */
    public static final String RERUN = "Run it alone: ";

    private final Context context;
    private final TestName name;
    private final List<Argument> arguments;
    private final List<InvariantSet.Rule> rules;
    private final Set<String> unfinished = new LinkedHashSet<>();
    private final Set<Argument> unread = ConcurrentHashMap.newKeySet();
    private final long start;
    private final Deque<Runnable> holds = new ArrayDeque<>();
    private boolean failed;
    private volatile boolean ended;

    /** Waits for the scenario's turn. Unless this throws, {@link #end} must follow. */
    public TestCase(Context context, TestName name, List<Argument> arguments, List<InvariantSet.Rule> rules) {
        this.context = context;
        this.name = name;
        this.arguments = arguments;
        this.rules = rules;
        try {
            context.acquire();
        } catch (RuntimeException e) {
            name.fail(context, key(arguments), Text.reason(e), 1);
            throw e;
        }
        start = System.nanoTime();
    }

    /** The last part of the case's name. */
    public static String key(List<Argument> arguments) {
        return Selection.key(arguments.stream()
                .filter(argument -> !argument.isWhole())
                .map(argument -> argument.set().key(argument.index()))
                .toList());
    }

    public Context context() {
        return context;
    }

    public TestName name() {
        return name;
    }

    /** Lets the factory prepare the context. */
    public void begin() {
        context.begin(this);
    }

    /** Checks the Java invariants on the initial state; the queries were checked when it was loaded. */
    public void checkInitialState() {
        if (rules.isEmpty() || !context.invariants().isFirstCheck(rules)) {
            return;
        }
        try {
            context.backend().poll();
            context.preconditions().unwatched(this::checkInvariants);
        } catch (InvariantSet.Violation e) {
            GftException fault = InvariantSet.faultOfState(
                    context.scenario() + (context.backend().isPristine() ? "" : ", with what the test's set-up wrote,"),
                    e);
            context.stop(fault);
            throw fault;
        }
    }

    /** The value for a parameter. */
    public Object value(Argument argument) {
        if (!argument.isWhole()) {
            return argument.set().get(argument.index());
        }
        unread.add(argument);
        return new InstanceView<>(
                argument.source().type(),
                argument.source(),
                argument.set(),
                context,
                true,
                () -> unread.remove(argument));
    }

    /** Checks the invariants, unless the state is known to be the one that the test began with. */
    public void checkIfDifferent() {
        context.backend().poll();
        if (!(context.backend() instanceof SqlBackend sql) || sql.differs() || hasRules()) {
            checkInvariants();
        }
    }

    /** Whether the test runs for single instances, whose keys are part of the case's name. */
    boolean hasKey() {
        return arguments.stream().anyMatch(argument -> !argument.isWhole());
    }

    /** Whether there are invariants in Java, which may look at more than the database. */
    public boolean hasRules() {
        return !rules.isEmpty();
    }

    public boolean hasInvariants() {
        return hasRules() || !context.invariants().queries().isEmpty();
    }

    public void checkInvariants() {
        context.invariants().check(rules);
    }

    /** Whether anything was written since the last call. */
    public boolean poll() {
        return context.backend() instanceof SqlBackend sql
                ? sql.pollRows()
                : context.backend().poll();
    }

    /** Notes a call that checks nothing unless another follows; running the result says that it did. */
    public Runnable expect(String reminder) {
        unfinished.add(reminder);
        return () -> unfinished.remove(reminder);
    }

    /**
     * Ends a loop of GFT's once its test has timed out. JUnit only interrupts the thread, or even leaves it running
     * beside the next test, whose database it must not touch.
     *
     * @param thrown what the user's code has just thrown, if anything
     */
    public void stopIfInterrupted(@Nullable Throwable thrown) {
        boolean interrupted = thrown != null && Causes.chain(thrown).anyMatch(InterruptedException.class::isInstance);
        if (interrupted || ended || Thread.currentThread().isInterrupted()) {
            throw new GftException(
                    name.method() + " was interrupted"
                            + (name.kind().equals("sequence")
                                    ? ". To end it in time, give @SequenceTest its seconds."
                                    : " before it had checked all instances."),
                    thrown);
        }
    }

    /** Makes the present state the one to come back to, until the result is run or the test ends. */
    Runnable hold() {
        Runnable letGo = context.backend().hold();
        synchronized (holds) {
            holds.push(letGo);
        }
        return () -> {
            synchronized (holds) {
                if (holds.remove(letGo)) {
                    letGo.run();
                }
            }
        };
    }

    /** Repeats parts of the test, each from the present state. */
    public Rounds rounds() {
        return new Rounds(this);
    }

    /** Goes back to the state before the test, or before {@link #rounds}. */
    private void restore() {
        reclaim();
        restoring(() -> {
            context.backend().poll();
            context.backend().restore();
        });
    }

    /** Goes back as {@link #restore} does, but first checks the invariants, as what was written is about to vanish. */
    void reset() {
        reclaim();
        checkIfDifferent();
        restoring(context.backend()::restore);
    }

    private void reclaim() {
        if (context.backend() instanceof SqlBackend sql) {
            sql.reclaim(Set.of(), name.toString());
        }
    }

    /** Runs a restore, whose failure stops the scenario. */
    void restoring(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            context.stop(e);
            throw e;
        }
    }

    public String headline() {
        return name.method() + " failed in scenario " + context.scenario();
    }

    public String rerun(String key) {
        return RERUN + "-Dgft.only=" + name.caseIn(context, key)
                + context.run()
                        .settings()
                        .wholeNumber("gft.rowSeed")
                        .filter(seed -> context.backend() instanceof SqlBackend sql
                                && sql.sources().hasGeneratedRows())
                        .map(seed -> " -Dgft.rowSeed=" + seed)
                        .orElse("");
    }

    /** The changes as the lines of a message, or the empty string. It never throws, so it hides no failure. */
    public String written(String title) {
        try {
            if (!(context.backend() instanceof SqlBackend sql)) {
                return "";
            }
            sql.catchUp();
            String changes = RowChanges.describe(sql.baseline()::changes);
            return changes.isEmpty() ? "" : "\n" + title + "\n" + Text.indent(changes);
        } catch (RuntimeException e) {
            return "\nWhat was written is not known: " + Text.reason(e);
        }
    }

    /** Notes a failure, and returns its message: what failed, on which data, and how to run just that again. */
    public String explain(Throwable thrown) {
        String message = thrown instanceof Explained
                ? Text.reason(thrown)
                : headline() + "\n"
                        + Text.indent(Stream.concat(
                                        arguments.stream().map(Argument::describe), Stream.of(Text.reason(thrown)))
                                .collect(Collectors.joining("\n")))
                        + written("The test wrote:") + "\n" + rerun(key(arguments));
        if (!failed) {
            name.fail(
                    context, key(arguments), message, thrown instanceof Explained explained ? explained.failures() : 1);
        }
        failed = true;
        return message;
    }

    /**
     * Checks the invariants, restores the state and ends the turn.
     *
     * @param thrown what ended the test, if anything did
     */
    public void end(@Nullable Throwable thrown) {
        try {
            ended = true;
            synchronized (holds) {
                holds.forEach(Runnable::run);
                holds.clear();
            }
            count(thrown);
            reclaim();
            Explained broken = thrown == null ? lastChecks() : null;
            try {
                if (context.hasSql()) {
                    restoring(thrown == null && broken == null ? context.backend()::restore : this::restore);
                }
            } catch (RuntimeException e) {
                if (broken == null) {
                    name.fail(context, key(arguments), Text.reason(e), failed ? 0 : 1);
                    throw e;
                }
                broken.addSuppressed(e);
            }
            if (broken != null) {
                throw broken;
            }
        } finally {
            context.release();
        }
    }

    private void count(@Nullable Throwable thrown) {
        Entry cell = name.cell(context).add("millis", (System.nanoTime() - start) / 1e6);
        if (thrown != null && Explained.isAssumption(thrown)) {
            name.skip(context, String.valueOf(thrown.getMessage()));
            return;
        }

        cell.add("runs", 1)
                .add(
                        "instances",
                        hasKey()
                                ? 1
                                : (double) arguments.stream()
                                        .filter(argument -> !unread.contains(argument))
                                        .mapToLong(argument -> argument.set().size())
                                        .sum());
        if (thrown == null && !unread.isEmpty()) {
            context.run().results().warn(name + " never looks at its Instances, so it checks none of them.");
        }
        if (thrown != null && !failed) {
            explain(thrown);
        }
    }

    private @Nullable Explained lastChecks() {
        try {
            checkIfDifferent();
            if (!unfinished.isEmpty()) {
                throw new GftException(unfinished.iterator().next());
            }
            return null;
        } catch (InvariantSet.Violation | GftException e) {
            return new Explained(explain(e), e, 1);
        }
    }
}
