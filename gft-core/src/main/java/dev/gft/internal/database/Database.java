package dev.gft.internal.database;

import static java.util.Objects.requireNonNull;

import dev.gft.GftException;
import dev.gft.internal.connection.ConnectionPool;
import dev.gft.internal.data.DataFiles;
import dev.gft.internal.data.Sheet;
import dev.gft.internal.dialect.Counters;
import dev.gft.internal.dialect.Journal;
import dev.gft.internal.file.Problems;
import dev.gft.internal.file.Source;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.load.DataLoader;
import dev.gft.internal.load.ScriptLoader;
import dev.gft.internal.restore.Baseline;
import dev.gft.internal.restore.Link;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import dev.gft.internal.script.Script;
import dev.gft.internal.support.Cleanup;
import dev.gft.internal.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A database and the layers that are loaded into it. The first layers, up to the last that changed the schema, are its
 * base and stay. Each layer above the base is a state of the {@link Baseline}, and can be taken off again.
 */
public final class Database implements AutoCloseable {
    private final Host host;
    private final Link link;
    private final ConnectionPool pool;
    private final Databases run;
    private final Semaphore turn = new Semaphore(1, true);
    private final List<Layer> loaded = new ArrayList<>();
    private final List<List<Sheet>> sheets = new ArrayList<>();
    private int base;
    private @Nullable Schema schema;
    private @Nullable Counters counters;
    private @Nullable Baseline baseline;
    private boolean usable = true;

    Database(Host host, Databases run) {
        this.host = host;
        this.run = run;
        link = new Link(host.session(), host.dialect());
        pool = new ConnectionPool(host::connect, !isAttached());
    }

    public boolean isAttached() {
        return host instanceof Attachment;
    }

    /** False once a load or restore has failed in a way that leaves its rows unknown. */
    public boolean isUsable() {
        return usable;
    }

    public Link link() {
        return link;
    }

    public ConnectionPool pool() {
        return pool;
    }

    /** Whoever runs a test on this database holds this. */
    public Semaphore turn() {
        return turn;
    }

    public Schema schema() {
        if (schema == null) {
            schema = link.dialect().readSchema(link.session());
        }
        return schema;
    }

    public Counters counters() {
        if (counters == null) {
            counters = link.dialect().counters(link.session(), schema());
        }
        return counters;
    }

    public Journal journal() {
        return Objects.requireNonNullElse(host.journal(), Journal.NONE);
    }

    public Baseline baseline() {
        if (baseline == null) {
            baseline = new Baseline(
                    link,
                    schema(),
                    counters(),
                    host.storage(),
                    host.journal(),
                    run.settings().flag("gft.verify", false));
            pool.renew(baseline.tracker()::opened);
        }
        return baseline;
    }

    public List<Sheet> sheets() {
        return sheets.stream().flatMap(List::stream).toList();
    }

    /** How many of these layers are loaded already; -1 if the database cannot be brought to them. */
    int shares(List<Layer> layers) {
        int shared = 0;
        while (shared < loaded.size()
                && shared < layers.size()
                && loaded.get(shared).equals(layers.get(shared))) {
            shared++;
        }
        return shared >= base && usable ? shared : -1;
    }

    public boolean holds(List<Layer> layers) {
        return loaded.equals(layers) && baseline != null;
    }

    /** Takes off the layers that are not wanted and loads those that are missing. After a failure, none is half loaded. */
    public void load(List<Layer> layers, Problems problems) {
        int shared = shares(layers);
        if (shared < 0) {
            throw new GftException(
                    "An earlier test left the attached database in a state that GFT could not restore. See that test's failure.");
        }
        if (baseline != null) {
            unloadTo(shared);
        }
        for (Layer layer : layers.subList(shared, layers.size())) {
            if (!problems.any()) {
                loadOrUndo(layer, problems);
            } else if (usable
                    && layer instanceof Layer.OfFiles later
                    && later.files().scripts().isEmpty()) {
                DataFiles.sheets(later.files().data(), schema(), problems)
                        .forEach(sheet -> sheet.read(run.now(), problems, (line, row) -> {}));
            } else {
                break;
            }
        }
        problems.throwIfAny();
        baseline();
    }

    private void unloadTo(int size) {
        usable = false;
        baseline().poll();
        while (baseline().depth() > 1 + size - base) {
            baseline().pop();
        }
        loaded.subList(size, loaded.size()).clear();
        sheets.subList(size, sheets.size()).clear();
        baseline().restore();
        usable = true;
    }

    private void loadOrUndo(Layer layer, Problems problems) {
        List<Script> scripts = new ArrayList<>();
        if (layer instanceof Layer.OfFiles files) {
            files.files().scripts().forEach(source -> problems.attempt(() -> scripts.add(script(source))));
        }
        problems.throwIfAny();
        boolean structural = scripts.stream().anyMatch(script -> script.firstSchemaChange() > 0)
                || (layer instanceof Layer.OfCode code && code.createsSchema())
                || (!isAttached() && schema().stored().isEmpty());
        try {
            load(layer, scripts, structural, problems);
            run.loaded();
        } catch (RuntimeException | Error e) {
            pool.reclaim(Set.of());
            usable = false;
            if (!structural && baseline != null) {
                Cleanup.after(e, () -> unloadTo(loaded.size()));
            }
            if (!problems.any()) {
                throw e;
            }
        }
    }

    private Script script(Source source) {
        Script script = run.script(source, link.dialect().syntax());
        if (isAttached() && script.firstSchemaChange() > 0) {
            throw new GftException(source.at(script.firstSchemaChange())
                    + ": This statement changes the schema, which GFT could not undo in an attached database."
                    + " Leave the schema to the application's migrations, and load only rows.");
        }
        return script;
    }

    private void load(Layer layer, List<Script> scripts, boolean structural, Problems problems) {
        if (structural) {
            forgetSchema();
        } else {
            baseline();
        }
        scripts.forEach(this::run);
        if (layer instanceof Layer.OfCode code) {
            code.code().run();
            pool.reclaim(Set.of());
        }
        boolean rebased = structural || changedSchema();
        if (rebased) {
            forgetSchema();
        }
        counters().passKeys(rebased ? schema().stored() : baseline().writtenTables());
        List<Sheet> own = layer instanceof Layer.OfFiles files
                ? DataFiles.sheets(files.files().data(), schema(), problems)
                : List.of();
        wroteQuietly(own.stream().map(Sheet::table).distinct().toList());
        if (!own.isEmpty() || problems.any()) {
            new DataLoader(link, schema(), run.now(), problems).load(own, counters(), journal());
        }
        if (!rebased) {
            baseline().push();
        }
        loaded.add(layer);
        sheets.add(own);
        base = rebased ? loaded.size() : base;
    }

    /** Notes that GFT's own session writes these tables, and through triggers or views perhaps any other. */
    public void wroteQuietly(List<Table> tables) {
        if (baseline != null && !tables.isEmpty()) {
            baseline.wrote(
                    link.dialect().hasTriggers(tables) || !tables.stream().allMatch(Table::stored)
                            ? schema().stored()
                            : tables);
        }
    }

    private boolean changedSchema() {
        try {
            baseline().poll();
            return false;
        } catch (Baseline.SchemaChanged e) {
            if (isAttached()) {
                throw new GftException(
                        "The initial state changed the schema of the attached database:\n" + Text.indent(Text.reason(e))
                                + "\nLeave the schema to the application's migrations.",
                        e);
            }
            return true;
        }
    }

    private void forgetSchema() {
        if (baseline != null) {
            baseline.remove();
            baseline = null;
            base = loaded.size();
        }
        schema = null;
        counters = null;
        link.session().forgetStatements();
        pool.renew(connection -> {});
    }

    private void run(Script script) {
        try (Session session = new Session(Session.unchecked(host::connect))) {
            ScriptLoader.run(script, session, link.dialect(), isAttached());
        }
    }

    /** Brings the rows back to the top state, going by the last poll. Returns whether anything had to be done. */
    public boolean restore() {
        usable = false;
        boolean restored = baseline().restore();
        usable = true;
        return restored;
    }

    /** Marks the database as one whose rows are not known. */
    public void spoil() {
        usable = false;
    }

    /** After DDL on an attached database: drops the tables that are new, and fails as before if the schema still differs. */
    public void dropNewTables() {
        usable = false;
        NewTables.drop(link.session(), schema());
        baseline().recheckSchema();
        usable = true;
    }

    @Override
    public void close() {
        AtomicBoolean asFound = new AtomicBoolean();
        Cleanup.all(
                pool,
                () -> {
                    if (isAttached() && baseline != null) {
                        try {
                            unloadTo(0);
                        } catch (Baseline.SchemaChanged e) {
                            link.session().forgetStatements();
                            requireNonNull(host.journal()).salvage();
                        }
                    }
                    asFound.set(true);
                },
                () -> host.close(asFound.get()));
    }
}
