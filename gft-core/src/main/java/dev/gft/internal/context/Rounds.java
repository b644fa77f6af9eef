package dev.gft.internal.context;

import java.util.Set;

/** The parts of a test that each start from one state: the instances of {@code checkEach}, or sequences. */
public final class Rounds implements AutoCloseable {
    private final TestCase test;
    private final Context context;
    private final Runnable letGo;
    private final Preconditions.Snapshot values;
    private final Set<?> borrowed;

    Rounds(TestCase test) {
        this.test = test;
        context = test.context();
        letGo = test.hold();
        values = context.preconditions().snapshot();
        borrowed = context.backend() instanceof SqlBackend sql
                ? sql.database().pool().loans()
                : Set.of();
    }

    /** Ends a round; {@code polled} says that nothing can have been written since the last poll. */
    public void next(boolean polled) {
        test.stopIfInterrupted(null);
        boolean leaked = context.backend() instanceof SqlBackend sql
                && sql.reclaim(borrowed, test.name().toString());
        test.restoring(() -> {
            if (!polled || leaked) {
                context.backend().poll();
            }
            context.backend().restore();
        });
        context.prepare(values);
    }

    @Override
    public void close() {
        letGo.run();
    }
}
