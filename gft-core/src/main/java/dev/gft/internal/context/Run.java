package dev.gft.internal.context;

import dev.gft.internal.coverage.Coverage;
import dev.gft.internal.database.Databases;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.support.Settings;
import org.jspecify.annotations.Nullable;

/** One run of tests in this JVM: its settings, databases and results. */
public final class Run implements AutoCloseable {

    private final Settings settings;
    private final Results results;
    private final Selection selection;
    private final Databases databases;
    private final @Nullable Coverage coverage;

    public Run(Settings settings, Results results) {
        this.results = results;
        this.settings = settings;
        selection = new Selection(settings);
        settings.text("gft.shard").ifPresent(shard -> results.at(Section.SHARDS, shard.strip()));
        coverage = settings.flag("gft.coverage", settings.minCoverage() > 0) ? new Coverage(results) : null;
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

    /** Null unless term coverage is measured. */
    @Nullable
    Coverage coverage() {
        return coverage;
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
