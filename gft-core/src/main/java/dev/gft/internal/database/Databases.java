package dev.gft.internal.database;

import dev.gft.GftException;
import dev.gft.internal.file.Source;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.script.Script;
import dev.gft.internal.script.Syntax;
import dev.gft.internal.support.Cleanup;
import dev.gft.internal.support.Settings;
import java.sql.Connection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;

/** The databases of one run. An owned one serves one scenario at a time; an attached one is shared, test by test. */
public final class Databases implements AutoCloseable {
    private static final int MAX_IDLE = 6;

    private final Settings settings;
    private final Runnable onLoad;
    private final Instant now = Instant.now();
    private final Map<List<Object>, Script> scripts = new ConcurrentHashMap<>();
    private final List<Database> idle = new ArrayList<>();
    private final Set<Database> busy = new HashSet<>();
    private final Map<String, Database> attached = new HashMap<>();
    private final Map<Database, Integer> users = new HashMap<>();

    /** @param onLoad run for each layer that is loaded */
    public Databases(Settings settings, Runnable onLoad) {
        this.settings = settings;
        this.onLoad = onLoad;
    }

    Settings settings() {
        return settings;
    }

    /** The instant that {@code [now]} stands for. */
    public Instant now() {
        return now;
    }

    void loaded() {
        onLoad.run();
    }

    public Script script(Source source, Syntax syntax) {
        return scripts.computeIfAbsent(List.of(source, syntax), unused -> new Script(source, syntax));
    }

    /** The idle database that has most of these layers, or a new one. */
    public Database own(List<Layer> layers) {
        synchronized (this) {
            Optional<Database> best = idle.stream()
                    .filter(database -> database.shares(layers) >= 0)
                    .max(Comparator.comparingInt(database -> database.shares(layers)));
            if (best.isPresent()) {
                idle.remove(best.get());
                busy.add(best.get());
                return best.get();
            }
        }
        Database database = new Database(Host.Owned.create(settings), this);
        synchronized (this) {
            busy.add(database);
        }
        return database;
    }

    /** The database behind this data source. Data sources with one URL share it. */
    public Database attach(DataSource dataSource) {
        String url = Session.unchecked(() -> {
            try (Connection connection = dataSource.getConnection()) {
                return connection.getMetaData().getURL();
            }
        });
        synchronized (attached) {
            Database database =
                    attached.computeIfAbsent(url, unused -> new Database(new Attachment(dataSource, settings), this));
            users.merge(database, 1, Integer::sum);
            return database;
        }
    }

    public void release(Database database) {
        if (database.isAttached()) {
            synchronized (attached) {
                users.merge(database, -1, Integer::sum);
            }
            return;
        }
        Database dropped;
        synchronized (this) {
            busy.remove(database);
            idle.add(database);
            dropped = !database.isUsable() ? database : idle.size() > MAX_IDLE ? idle.get(0) : null;
            idle.remove(dropped);
        }
        if (dropped != null) {
            dropped.close();
        }
    }

    /** Gives back each attached database that no scenario uses, as it was found. */
    public void detach() {
        synchronized (attached) {
            List<Database> unused = attached.values().stream()
                    .filter(database -> users.getOrDefault(database, 0) == 0)
                    .toList();
            attached.values().removeAll(unused);
            unused.forEach(users::remove);
            try {
                Cleanup.all(unused);
            } catch (SqlFailure e) {
                throw new GftException(
                        "Could not put the attached database back as it was found: " + e.getMessage()
                                + "\nThe next run repairs it first.",
                        e);
            }
        }
    }

    @Override
    public synchronized void close() {
        users.clear();
        idle.addAll(busy);
        Cleanup.all(this::detach, () -> Cleanup.all(idle));
    }
}
