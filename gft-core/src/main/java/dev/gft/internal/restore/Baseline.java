package dev.gft.internal.restore;

import static java.util.Objects.requireNonNull;

import dev.gft.GftException;
import dev.gft.internal.dialect.Counters;
import dev.gft.internal.dialect.Journal;
import dev.gft.internal.dialect.Tracker;
import dev.gft.internal.dialect.Writes;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.schema.Column;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import dev.gft.internal.support.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stack of states to come back to, and what was written since the top one. A tracker notes the keys of written rows;
 * a restore deletes those rows and copies them back. A new state copies only the tables that differ from the one below.
 */
public final class Baseline {
    /** The schema is not the one that the copies were made of. */
    public static final class SchemaChanged extends RuntimeException {
        private static final long serialVersionUID = 1L;

        SchemaChanged(String difference) {
            super(difference);
        }
    }

    private record State(Map<Table, Copy> copies, Map<String, String> counters, Map<Table, Long> digests) {}

    private final Link link;
    private final Schema schema;
    private final Counters counters;
    private final String storage;
    private final Journal journal;
    private final boolean verify;
    private final Deque<State> states = new ArrayDeque<>();
    private final Set<String> createdCopies = new HashSet<>();
    private final Tracker tracker;
    private final Set<String> description;
    private @Nullable SchemaChanged unresolved;
    private Writes writes = new Writes();

    /** Takes the present state as the first. With a journal, that state can be found again after a crash. */
    public Baseline(
            Link link,
            Schema schema,
            Counters counters,
            String storage,
            @Nullable CrashJournal journal,
            boolean verify) {
        this.link = link;
        this.schema = schema;
        this.counters = counters;
        this.storage = storage;
        this.journal = journal == null ? Journal.NONE : journal;
        this.verify = verify || !link.dialect().silencesTriggers();
        states.push(state(Map.of(), schema.stored()));
        if (journal != null) {
            journal.begin(top().copies(), top().counters());
        }
        tracker = link.dialect().track(link.session(), schema, counters);
        description = link.dialect().describe(link.session());
        tracker.settle(true);
    }

    public Tracker tracker() {
        return tracker;
    }

    public int depth() {
        return states.size();
    }

    private State top() {
        return states.element();
    }

    private Copy copy(Table table) {
        return requireNonNull(top().copies().get(table));
    }

    /** Asks what was written since the last call, and remembers it. */
    public Writes poll() {
        Writes recent = new Writes();
        try {
            tracker.poll(recent);
        } catch (SqlFailure e) {
            checkSchema();
            throw e;
        }
        if (recent.isSchemaSuspect()) {
            try {
                checkSchema();
            } catch (SchemaChanged e) {
                schema.stored().forEach(writes::whole);
                unresolved = e;
            }
        }
        if (unresolved != null) {
            throw unresolved;
        }
        // A table that is back as it was counts as written if an earlier poll saw it differ.
        recent.resolve(table -> writes.isWhole(table) || copy(table).differsFromTable());
        writes.addAll(recent);
        return recent;
    }

    private void checkSchema() {
        Set<String> now = link.dialect().describe(link.session());
        List<String> lines = Stream.concat(
                        description.stream().filter(part -> !now.contains(part)).map(part -> "- " + part),
                        now.stream().filter(part -> !description.contains(part)).map(part -> "+ " + part))
                .limit(6)
                .map(line -> Text.cut(line, 160))
                .toList();
        if (!lines.isEmpty()) {
            throw new SchemaChanged(String.join("\n", lines));
        }
    }

    /** Goes on after the schema was put back by other means; fails as before if it was not. */
    public void recheckSchema() {
        checkSchema();
        unresolved = null;
        writes.counters(counters.read());
        tracker.settle(true);
    }

    /** The tables that may differ from the top state, as of the last poll. */
    public Set<Table> writtenTables() {
        return writes.tables();
    }

    /** Notes tables that GFT's own session wrote, which trackers do not see. */
    public void wrote(Collection<Table> tables) {
        tables.forEach(writes::whole);
    }

    /** Gives the rows that differ from the top state, as of the last poll. */
    public void changes(Consumer<RowChange> sink) {
        schema.stored().stream()
                .filter(writes.tables()::contains)
                .forEach(table -> new Differences(link, table, copy(table)).find(writes, sink));
    }

    /** A table or subquery with the rows that the table has that many states below the top one. */
    public String rowsBelow(int depth, Table table) {
        Copy copy = requireNonNull(List.copyOf(states).get(depth).copies().get(table));
        return copy.rows() == 0 ? "(select * from " + table.sql() + " where 1 = 0)" : copy.name();
    }

    /** Makes the present state the top one. */
    public void push() {
        states.push(state(top().copies(), writes.tables()));
        tracker.clear();
        forget(true);
    }

    /** Makes the state below the top one the top one. The rows stay as they are until the next restore. */
    public void pop() {
        State popped = states.pop();
        popped.copies().forEach((table, copy) -> {
            if (!copy.equals(copy(table))) {
                writes.whole(table);
            }
        });
        if (writes.counters() == null) {
            writes.counters(popped.counters());
        }
    }

    private State state(Map<Table, Copy> below, Collection<Table> changed) {
        Map<Table, Copy> copies = new HashMap<>(below);
        for (Table table : changed) {
            Copy copy = new Copy(
                    link,
                    table,
                    storage + "gft_copy_" + states.size() + "_"
                            + schema.stored().indexOf(table),
                    link.count(table));
            if (copy.rows() > 0 && createdCopies.add(copy.name())) {
                link.dialect()
                        .createCopy(link.session(), table, copy.name(), journal != Journal.NONE && states.isEmpty());
            } else if (copy.rows() > 0) {
                String columns = Column.list("", link.withHidden(table, table.columns()));
                link.session().transaction(() -> {
                    link.session().update("delete from " + copy.name());
                    link.session()
                            .update("insert into " + copy.name() + " (" + columns + ") select " + columns + " from "
                                    + link.dialect().rowsOf(table));
                });
            }
            copies.put(table, copy);
        }
        return new State(copies, counters.pin(), verify ? digests() : Map.of());
    }

    private Map<Table, Long> digests() {
        return schema.stored().stream()
                .collect(Collectors.toMap(
                        table -> table,
                        table -> link.digest(table, link.dialect().rowsOf(table))));
    }

    /** Brings rows and counters back to the top state, going by the last poll. Returns whether anything had to be done. */
    public boolean restore() {
        // Counted before the transaction, inside which H2 would have to scan the table.
        Map<Table, Long> counts = writes.tables().stream()
                .filter(table -> writes.isShrunk(table) && !writes.isWhole(table))
                .collect(Collectors.toMap(table -> table, link::count));
        List<Table> tables = writes.tables().stream()
                .filter(table -> writes.isWhole(table)
                        || !writes.keys(table).isEmpty()
                        || requireNonNull(counts.get(table)) != copy(table).rows())
                .toList();
        boolean ranDdl = !tables.isEmpty()
                && link.dialect().withoutForeignKeys(link.session(), schema, tables, true, journal, () -> {
                    tables.forEach(table -> restore(table, counts.get(table)));
                    tracker.clear();
                });
        Map<String, String> now = writes.counters();
        List<String> resets = now == null
                ? List.of()
                : top().counters().entrySet().stream()
                        .filter(state -> !state.getValue().equals(now.get(state.getKey())))
                        .map(Map.Entry::getValue)
                        .toList();
        counters.set(link.session(), resets);
        boolean restored = !tables.isEmpty() || !resets.isEmpty();
        if (restored) {
            forget(ranDdl || resets.stream().anyMatch(counters::takesDdl));
        }
        writes = new Writes();
        if (verify) {
            verify();
        }
        return restored;
    }

    /** @param count the rows of a table that may have shrunk, or null */
    private void restore(Table table, @Nullable Long count) {
        Copy copy = copy(table);
        long growth = copy.prefersWhole(writes) ? 0 : copy.restore(writes.keys(table));
        if (copy.prefersWhole(writes) || (count != null && count + growth != copy.rows())) {
            copy.restoreWhole();
        }
    }

    private void forget(boolean ranDdl) {
        writes = new Writes();
        tracker.settle(ranDdl);
    }

    private void verify() {
        List<String> wrong = new ArrayList<>();
        digests().forEach((table, digest) -> {
            if (!digest.equals(top().digests().get(table))) {
                wrong.add("table " + table);
            }
        });
        counters.read().forEach((counter, state) -> {
            if (!state.equals(top().counters().get(counter))) {
                wrong.add("counter " + counter);
            }
        });
        if (!wrong.isEmpty()) {
            throw new GftException(
                    "After the restore, these differ from the initial state: " + Text.list(new TreeSet<>(wrong), 10)
                            + ". Look for a thread that still writes after its test, or for a trigger that GFT cannot switch off.");
        }
    }

    /** Removes the triggers and the copies. The rows stay as they are. */
    public void remove() {
        link.dialect().untrack(link.session());
        link.session().forgetStatements();
        createdCopies.forEach(copy -> link.session().execute("drop table " + copy));
    }
}
