package dev.gft.internal.context;

import dev.gft.GftException;
import dev.gft.Row;
import dev.gft.internal.instance.ResultColumns;
import dev.gft.internal.instance.ValueRow;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.restore.Link;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.schema.Values;
import dev.gft.internal.support.Text;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A scenario's invariants: named queries that must give no rows, and the running test's Java methods. */
public final class InvariantSet {
    private static final int SHOWN = 10;

    /** A query with the place where it stands. */
    public record Query(String name, String sql, String place) {}

    /** A rule in Java; it throws if it does not hold. */
    public record Rule(String name, Callable<?> check) {}

    /** An invariant that does not hold. */
    public static final class Violation extends AssertionError {
        private static final long serialVersionUID = 1L;
        public final String invariant;

        Violation(String invariant, String evidence, @Nullable Throwable cause) {
            super("The invariant " + Text.quote(invariant) + " does not hold" + evidence, cause);
            this.invariant = invariant;
        }
    }

    private final List<String> locations;
    private final Backend backend;
    private final Results results;
    private final Set<String> checkedRules = new HashSet<>();
    private @Nullable List<Query> queries;

    InvariantSet(List<String> locations, Backend backend, Results results) {
        this.locations = locations;
        this.backend = backend;
        this.results = results;
    }

    public List<Query> queries() {
        if (queries == null) {
            queries = locations.isEmpty()
                    ? List.of()
                    : InvariantFiles.read(
                            locations,
                            backend.sql("@Invariants")
                                    .database()
                                    .link()
                                    .dialect()
                                    .syntax());
        }
        return queries;
    }

    void checkInitialState(String scenario) {
        try {
            check(List.of());
        } catch (Violation e) {
            throw faultOfState(scenario, e);
        }
    }

    /** Whether any of these rules has not been asked about before. */
    boolean isFirstCheck(List<Rule> rules) {
        return checkedRules.addAll(rules.stream().map(Rule::name).toList());
    }

    static GftException faultOfState(String scenario, Violation violation) {
        return new GftException(
                "The initial state of scenario " + scenario
                        + " is at fault, not the service. Correct the data, or the invariant.\n"
                        + violation.getMessage(),
                violation);
    }

    /** Throws a {@link Violation} for the first invariant that does not hold. Call it right after a poll. */
    public void check(List<Rule> rules) {
        queries().forEach(this::check);
        rules.forEach(this::check);
    }

    /** What is wrong by each query that gives rows. */
    List<String> violations() {
        List<String> found = new ArrayList<>();
        for (Query query : queries()) {
            try {
                check(query);
            } catch (Violation e) {
                found.add(Text.reason(e));
            }
        }
        return found;
    }

    private void check(Query query) {
        List<Row> rows = offenders(query, SHOWN + 1);
        count(query.name(), rows.isEmpty());
        if (!rows.isEmpty()) {
            String shown = rows.stream()
                    .limit(SHOWN)
                    .map(row -> "\n  " + Text.cut(Values.show(row.columns(), ((ValueRow) row).values()), 300))
                    .collect(Collectors.joining());
            throw new Violation(
                    query.name(),
                    " (" + query.place() + "). These rows break it:" + shown
                            + (rows.size() > SHOWN ? "\n  ... and more" : ""),
                    null);
        }
    }

    private void check(Rule rule) {
        Object result;
        try {
            result = rule.check().call();
        } catch (Exception | AssertionError e) {
            count(rule.name(), false);
            throw new Violation(rule.name(), ": " + Text.reason(e), e);
        }
        if (backend instanceof SqlBackend && backend.poll()) {
            throw new GftException(
                    "The invariant " + Text.quote(rule.name()) + " wrote to the database. An invariant may only read.");
        }
        List<String> offenders = result instanceof Collection<?> items
                ? items.stream().map(Text::of).toList()
                : List.of();
        boolean holds = !Objects.equals(result, false) && offenders.isEmpty();
        count(rule.name(), holds);
        if (!holds) {
            throw new Violation(
                    rule.name(), offenders.isEmpty() ? "." : ". These break it: " + Text.list(offenders, SHOWN), null);
        }
    }

    private void count(String name, boolean holds) {
        results.at(Section.INVARIANTS, name).add("checks", 1).add("violations", holds ? 0 : 1);
    }

    /** The first rows that a query gives. Whatever else it does is rolled back. */
    public List<Row> offenders(Query query, int most) {
        Link link = backend.sql("@Invariants").database().link();
        List<Row> found = new ArrayList<>();
        try {
            link.session()
                    .rolledBack(() -> link.session().prepared(query.sql(), statement -> {
                        statement.setMaxRows(most);
                        try (ResultSet rows = statement.executeQuery()) {
                            while (rows.next()) {
                                ResultColumns columns = ResultColumns.of(rows.getMetaData(), link.dialect());
                                found.add(new ValueRow(
                                        columns.names(), Arrays.asList(columns.read(rows, link.dialect()))));
                            }
                        }
                    }));
        } catch (SqlFailure e) {
            throw new GftException(
                    query.place() + ": The database refused the query " + Text.quote(query.name()) + ": "
                            + e.getMessage() + "\nCorrect it.",
                    e);
        }
        return found;
    }
}
