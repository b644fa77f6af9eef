package dev.gft.internal.result;

import java.util.List;
import java.util.Locale;

/** A table of results, with the fields that identify one of its entries. These names are those of {@code report.json}. */
public enum Section {
    RUN,
    SCENARIOS("scenario"),
    CELLS("scenario", "test"),
    FAILURES("case", "test"),
    WARNINGS("text"),
    SELECTIONS("pattern"),
    SHARDS("shard"),
    TABLES("table"),
    INVARIANTS("invariant"),
    SEQUENCES("test"),
    REPLAYS("test", "file"),
    COMMANDS("test", "command", "outcome"),
    LABELS("test", "label"),
    MEASURES("test", "measure"),
    TRANSITIONS("model", "from", "task", "to"),
    PAIRS("model", "first", "second"),
    STATEMENTS("sql"),
    TERMS("sql", "term"),
    COMBINATIONS("sql", "combination");

    private final String keys;

    Section(String... keys) {
        this.keys = String.join(" ", keys);
    }

    public List<String> keys() {
        return keys.isEmpty() ? List.of() : List.of(keys.split(" "));
    }

    public String jsonName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
