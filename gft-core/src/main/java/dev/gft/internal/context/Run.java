package dev.gft.internal.context;

import dev.gft.internal.database.Databases;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.support.Settings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** One run of tests in this JVM: its settings, databases and results. */
public final class Run implements AutoCloseable {

    private final Settings settings;
    private final Results results;
    private final Selection selection;
    private final Databases databases;
    private final Map<Class<?>, Object> shared = new ConcurrentHashMap<>();

    public Run(Settings settings, Results results) {
        this.results = results;
        this.settings = settings;
        selection = new Selection(settings);
        databases = new Databases(settings, () -> results.at(Section.RUN).add("loads", 1));
    }

    public Settings settings() {
        return settings;
    }

    public Results results() {
        return results;
    }

    public Selection selection() {
        return selection;
    }

    public Databases databases() {
        return databases;
    }

    /** The run's one object of this type. */
    public <T> T shared(Class<T> type, Supplier<T> create) {
        return type.cast(shared.computeIfAbsent(type, unused -> create.get()));
    }

    /** Gives the databases back, and completes the results. */
    @Override
    public void close() {
        selection
                .matches()
                .forEach((pattern, matched) ->
                        results.at(Section.SELECTIONS, pattern).add("matches", matched ? 1 : 0));
        databases.close();
    }
}
