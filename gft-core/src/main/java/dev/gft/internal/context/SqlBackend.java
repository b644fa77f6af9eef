package dev.gft.internal.context;

import dev.gft.GftException;
import dev.gft.ScenarioFactory;
import dev.gft.internal.connection.LendingDataSource;
import dev.gft.internal.database.Database;
import dev.gft.internal.database.Layer;
import dev.gft.internal.dialect.Writes;
import dev.gft.internal.file.Problems;
import dev.gft.internal.instance.InstanceSet;
import dev.gft.internal.instance.InstanceSource;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.restore.Baseline;
import dev.gft.internal.result.Section;
import dev.gft.internal.schema.Table;
import dev.gft.internal.support.Console;
import dev.gft.internal.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A scenario's SQL database, owned or attached. */
public final class SqlBackend implements Backend {
    private final Run run;
    private final ScenarioSpec spec;
    private final Context context;
    private final SqlSources sources;
    private @Nullable List<Layer> layers;
    private volatile @Nullable Database database;

    private Writes recent = new Writes();
    private Writes unreported = new Writes();
    private Baseline.@Nullable SchemaChanged schemaChange;
    private boolean hasUnreported;
    private int holds;

    SqlBackend(Run run, ScenarioSpec spec, Context context) {
        this.run = run;
        this.spec = spec;
        this.context = context;
        sources = new SqlSources(context, this);
    }

    public Database database() {
        Database current = database;
        if (current == null) {
            throw new GftException(
                    "The scenario " + spec.name() + " has no database now. Use the context only while a test runs.");
        }
        return current;
    }

    List<Layer> layers() {
        if (layers == null) {
            ScenarioFactory factory = spec.factory();
            List<Layer> all = new ArrayList<>();
            if (ScenarioSpec.overrides(factory.getClass(), "migrate") && (database == null || !database.isAttached())) {
                all.add(new Layer.OfCode(
                        factory,
                        "migrate",
                        true,
                        () -> spec.call(
                                "migrate",
                                () -> factory.migrate(new LendingDataSource(
                                        () -> database().pool().lend(null))))));
            }
            spec.files().forEach(files -> all.add(new Layer.OfFiles(files)));
            if (ScenarioSpec.overrides(factory.getClass(), "build")) {
                all.add(new Layer.OfCode(
                        this,
                        "build",
                        false,
                        () -> context.building(() -> spec.call("build", () -> factory.build(context)))));
            }
            layers = all;
        }
        return layers;
    }

    @Override
    public void acquire() {
        if (database == null) {
            spec.files();
            spec.call("attach", () -> {
                DataSource own = spec.factory().attach();
                database = own == null ? null : run.databases().attach(own);
            });
        }
        if (database == null) {
            database = run.databases().own(layers());
        }
        database().turn().acquireUninterruptibly();
        try {
            if (!database().holds(layers()) || !database().isUsable()) {
                load();
                database()
                        .schema()
                        .stored()
                        .forEach(table ->
                                run.results().at(Section.TABLES, table.label()).add("reads", 0));
            }
        } catch (RuntimeException | Error e) {
            release();
            throw e;
        }
    }

    private void load() {
        long start = System.nanoTime();
        sources.reloading();
        String title = "The initial state of scenario " + spec.name() + " cannot be loaded";
        try {
            database().load(layers(), new Problems(title));
        } catch (SqlFailure e) {
            throw new GftException(
                    title + ": " + e.getMessage()
                            + "\nCheck that the user may create tables and triggers there, and that no other session holds locks.",
                    e);
        } catch (GftException e) {
            throw Text.reason(e).startsWith(title)
                    ? e
                    : new GftException(title + ":\n" + Text.indent(Text.reason(e)), e.getCause());
        } finally {
            run.results().spent("loadMillis", start);
        }
    }

    @Override
    public void release() {
        database().turn().release();
    }

    /** Takes back the connections that a test left open, and reports them. */
    boolean reclaim(Set<?> except, String test) {
        List<String> places = database().pool().reclaim(except);
        places.forEach(place -> run.results()
                .warn(test + " left a connection open, which GFT rolled back and closed. It was opened at " + place
                        + "."));
        return !places.isEmpty();
    }

    @Override
    public synchronized boolean poll() {
        catchUp();
        hasUnreported = false;
        recent = unreported;
        unreported = new Writes();
        return schemaChange != null || !recent.tables().isEmpty();
    }

    /** As {@link #poll}, but free where the database can tell that no row has changed. It does not do before a restore. */
    boolean pollRows() {
        return (hasUnreported
                        || schemaChange != null
                        || !database().baseline().tracker().isQuiet())
                && poll();
    }

    /** Learns what was written, without keeping it from the next {@link #poll}. */
    synchronized void catchUp() {
        long start = System.nanoTime();
        try {
            hasUnreported = true;
            unreported.addAll(database().baseline().poll());
        } catch (Baseline.SchemaChanged e) {
            schemaChange = e;
        } catch (SqlFailure e) {
            database().spoil();
            throw notRestored(e);
        } finally {
            run.results().spent("restoreMillis", start);
        }
    }

    /** Whether the rows may differ from the state to come back to, as of the last poll. */
    boolean differs() {
        return schemaChange != null || !database().baseline().writtenTables().isEmpty();
    }

    /** A number that is the same whenever the rows are. */
    public synchronized long digest() {
        catchUp();
        long[] sum = {0};
        baseline().changes(change -> sum[0] += change.digest());
        return sum[0];
    }

    /** What the last poll found. */
    public Writes recent() {
        return recent;
    }

    /** The baseline, for questions about rows; an error if a test changed the schema. */
    public Baseline baseline() {
        if (schemaChange != null) {
            throw new GftException("The test changed the schema, so GFT cannot tell which rows changed:\n"
                    + Text.indent(String.valueOf(schemaChange.getMessage())));
        }
        return database().baseline();
    }

    @Override
    public synchronized void restore() {
        long start = System.nanoTime();
        try {
            unreported = new Writes();
            if (schemaChange != null) {
                undoSchemaChange();
            }
            if (database().restore()) {
                run.results().at(Section.RUN).add("restores", 1);
            }
        } catch (SqlFailure e) {
            throw notRestored(e);
        } finally {
            run.results().spent("restoreMillis", start);
        }
    }

    private GftException notRestored(SqlFailure e) {
        return new GftException(
                "GFT could not restore the initial state of scenario " + spec.name() + ": " + e.getMessage()
                        + "\nIf a lock is in the way, commit or close the connection that holds it; GFT waits gft.lockTimeout seconds.",
                e);
    }

    private void undoSchemaChange() {
        Database old = database();
        schemaChange = null;
        if (old.isAttached()) {
            try {
                old.dropNewTables();
                return;
            } catch (Baseline.SchemaChanged e) {
                throw new GftException(
                        "The test changed the schema of the attached database, which GFT cannot undo:\n"
                                + Text.indent(String.valueOf(e.getMessage()))
                                + "\nUndo that by hand, and run tests with DDL on a database that GFT owns.",
                        e);
            }
        }
        old.spoil();
        if (holds > 0) {
            throw new GftException(
                    "The test changed the schema after it had written rows that GFT was to come back to. Move those rows into the initial state.");
        }
        Console.notice("A test of scenario " + spec.name()
                + " changed the schema, so its database is built again. That is slow.");
        database = run.databases().own(layers());
        database().turn().acquireUninterruptibly();
        run.databases().release(old);
        load();
    }

    @Override
    public synchronized Runnable hold() {
        poll();
        Baseline held = baseline();
        if (held.writtenTables().isEmpty()) {
            return () -> {};
        }
        held.push();
        holds++;
        return () -> {
            holds--;
            held.pop();
        };
    }

    @Override
    public synchronized boolean isPristine() {
        if (context.isBuilding() || context.isUntouched()) {
            return true;
        }
        catchUp();
        return holds == 0 && baseline().writtenTables().isEmpty();
    }

    @Override
    public synchronized InstanceSet instances(InstanceSource source) {
        return sources.read(source);
    }

    public SqlSources sources() {
        return sources;
    }

    /** A table or subquery with the rows that a table has in the initial state. */
    String initialRows(Table table) {
        return baseline().rowsBelow(holds, table);
    }

    @Override
    public SqlBackend sql(String use) {
        return this;
    }

    @Override
    public void close() {
        Database last = database;
        database = null;
        if (last != null) {
            run.databases().release(last);
        }
    }
}
