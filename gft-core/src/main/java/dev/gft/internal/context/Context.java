package dev.gft.internal.context;

import dev.gft.Changes;
import dev.gft.ExecutionContext;
import dev.gft.GftException;
import dev.gft.Instances;
import dev.gft.Sql;
import dev.gft.StoreFactory;
import dev.gft.internal.connection.LendingDataSource;
import dev.gft.internal.connection.Observer;
import dev.gft.internal.coverage.Coverage;
import dev.gft.internal.database.Database;
import dev.gft.internal.instance.CodeSet;
import dev.gft.internal.instance.Definitions;
import dev.gft.internal.instance.InstanceSet;
import dev.gft.internal.instance.InstanceSource;
import dev.gft.internal.result.Section;
import dev.gft.internal.support.Cleanup;
import dev.gft.internal.support.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One scenario of a run: its state, loaded when it is first needed, and the test that has its turn on it. */
public final class Context implements ExecutionContext, AutoCloseable {
    private final Run run;
    private final ScenarioSpec spec;
    private final Backend backend;
    private final InvariantSet invariants;
    private final Semaphore turn = new Semaphore(1, true);
    private final Map<InstanceSource, InstanceSet> sets = new HashMap<>();
    private final Preconditions preconditions;
    private final DataSource dataSource;
    private final Sql sql;
    private Preconditions.Snapshot built = Preconditions.Snapshot.EMPTY;
    private @Nullable GftException stopped;
    private boolean checked;
    private boolean prepared;
    private volatile boolean building;
    private volatile @Nullable TestCase test;

    public Context(Run run, ScenarioSpec spec) {
        this.run = run;
        this.spec = spec;
        preconditions = new Preconditions(spec.name());
        backend = spec.factory() instanceof StoreFactory store
                ? new StoreBackend(spec, store, this)
                : new SqlBackend(run, spec, this);
        invariants = new InvariantSet(spec.invariants(), backend, run.results());
        dataSource = new LendingDataSource(() -> database("dataSource()").pool().lend(observer()));
        sql = new SqlRunner(() -> database("sql()"));
    }

    /** The scenario behind a context that GFT handed out. */
    public static Context behind(ExecutionContext context) {
        if (context instanceof Supplier<?> bound && bound.get() instanceof Context current) {
            return current;
        }
        if (context instanceof Context own) {
            return own;
        }
        throw new GftException("This needs the context that GFT gave you, not another implementation.");
    }

    public Run run() {
        return run;
    }

    public ScenarioSpec spec() {
        return spec;
    }

    public InvariantSet invariants() {
        return invariants;
    }

    Backend backend() {
        return backend;
    }

    public boolean hasSql() {
        return backend instanceof SqlBackend;
    }

    public SqlBackend sqlBackend(String use) {
        return backend.sql(use);
    }

    private Database database(String use) {
        return backend.sql(use).database();
    }

    /** Only what the service sends during a test counts for coverage. */
    private @Nullable Observer observer() {
        Database database = database("dataSource()");
        Coverage coverage = run.coverage();
        return coverage == null || test == null || building
                ? null
                : coverage.observer(
                        database.schema(),
                        database.link().dialect(),
                        () -> database.pool().lend(null));
    }

    /** Waits for the turn, and loads the initial state if need be. Each call that returns needs a {@link #release}. */
    void acquire() {
        turn.acquireUninterruptibly();
        boolean acquired = false;
        try {
            if (stopped != null) {
                throw new GftException("Not run, because of an earlier failure in scenario " + spec.name() + ": "
                        + Text.reason(stopped).lines().limit(2).collect(Collectors.joining("\n")));
            }
            run.results().at(Section.SCENARIOS, spec.id()).put("name", spec.name());
            backend.acquire();
            acquired = true;
            if (!checked) {
                invariants.checkInitialState(spec.name());
                checked = true;
            }
        } catch (RuntimeException | Error e) {
            stop(e);
            if (acquired) {
                backend.release();
            }
            turn.release();
            throw e;
        }
    }

    void release() {
        test = null;
        backend.release();
        turn.release();
    }

    /** Keeps the scenario's remaining tests from running on a state that is not the initial one. */
    void stop(Throwable cause) {
        if (stopped == null) {
            stopped = new GftException(Text.reason(cause), cause);
        }
    }

    /** Runs code on the initial state, between tests. */
    public <T> T between(Supplier<T> code) {
        acquire();
        try {
            return code.get();
        } finally {
            release();
        }
    }

    void begin(TestCase current) {
        test = current;
        prepare(built);
        // Looking costs a round trip, so only the first call is looked at.
        if (!prepared && ScenarioSpec.overrides(spec.factory().getClass(), "prepare") && !backend.isPristine()) {
            throw new GftException(
                    spec.factory().getClass().getSimpleName() + ".prepare wrote to the database, and would do so again"
                            + " for each instance of checkEach and each sequence. Write rows in build, or in @BeforeEach.");
        }
        prepared = true;
    }

    /** The test that has its turn. */
    public TestCase test() {
        TestCase current = test;
        if (current == null) {
            throw new GftException("No test is running in scenario " + spec.name() + ". Call this from a test.");
        }
        return current;
    }

    Preconditions preconditions() {
        return preconditions;
    }

    /** Goes back to these preconditions, and lets the factory add fresh ones. A store's filling has just put its own. */
    void prepare(Preconditions.Snapshot kept) {
        preconditions.renew(kept, () -> {
            if (!hasSql()) {
                preconditions.putAll(built);
            }
            spec.call("prepare", () -> spec.factory().prepare(this));
        });
    }

    /** Runs code that makes the initial state; the preconditions that it puts belong to that state. */
    void building(Runnable code) {
        building = true;
        try {
            preconditions.renew(Preconditions.Snapshot.EMPTY, code);
            built = preconditions.snapshot();
        } finally {
            building = false;
        }
    }

    public boolean isBuilding() {
        return building;
    }

    boolean isUntouched() {
        return test == null;
    }

    /** The instances of the initial state, read once. */
    public InstanceSet set(InstanceSource source) {
        synchronized (sets) {
            InstanceSet set = building ? null : sets.get(source);
            if (set == null) {
                set = source instanceof InstanceSource.OfCode code ? made(code) : backend.instances(source);
                if (!building) {
                    sets.put(source, set);
                }
            }
            return set;
        }
    }

    private InstanceSet made(InstanceSource.OfCode source) {
        if (!backend.isPristine()) {
            throw SqlSources.tooLate(source);
        }
        if (test == null && !building) {
            prepare(built);
        }
        List<InstanceSource.Keyed> instances = new ArrayList<>();
        preconditions.unwatched(
                () -> spec.call("define", () -> instances.addAll(source.code().apply(this))));
        if (test == null && !building && backend.poll()) {
            backend.restore();
            if (hasSql()) {
                throw new GftException(
                        "The code that makes instances of " + source.type().getSimpleName()
                                + " wrote to the database. Write rows in the factory's build method.");
            }
        }
        return new CodeSet(instances, source.toString());
    }

    @Override
    public String scenario() {
        return spec.name();
    }

    @Override
    public DataSource dataSource() {
        return dataSource;
    }

    @Override
    public Sql sql() {
        return sql;
    }

    @Override
    public <T> void put(Class<T> type, T value) {
        preconditions.put(type, value);
    }

    @Override
    public <T> T get(Class<T> type) {
        return preconditions.get(type);
    }

    @Override
    public <T> Instances<T> instances(Class<T> type) {
        return instances(type, "", "");
    }

    @Override
    public <T> Instances<T> instances(Class<T> type, String table, String where) {
        InstanceSource source = Definitions.of(spec.factory()).source(type, table, where);
        return new InstanceView<>(type, source, set(source), this, false, () -> {});
    }

    @Override
    public Changes changes() {
        return new RowChanges(backend.sql("changes()"));
    }

    @Override
    public void assertState(String location, String... ignoredColumns) {
        new ExpectedState(database("assertState"), location, List.of(ignoredColumns), true)
                .check(run.databases().now());
    }

    @Override
    public void assertStateContains(String location, String... ignoredColumns) {
        new ExpectedState(database("assertStateContains"), location, List.of(ignoredColumns), false)
                .check(run.databases().now());
    }

    @Override
    public void reset() {
        test().reset();
        prepare(built);
    }

    @Override
    public void close() {
        Cleanup.all(() -> Cleanup.all(sets.values()), backend);
    }
}
