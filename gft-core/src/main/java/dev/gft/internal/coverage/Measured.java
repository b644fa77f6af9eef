package dev.gft.internal.coverage;

import dev.gft.internal.connection.Observer;
import dev.gft.internal.result.Entry;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.result.TermCoverage;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.support.Text;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One statement: its probes, and what they have seen. A probe rests once it has seen all that it could. */
final class Measured {
    private static final int MAX_TERMS_FOR_COMBINATIONS = 4;
    private static final List<String> VALUES = List.of("false", "true", "null");
    private static final long SLOW = TimeUnit.SECONDS.toNanos(2);

    /** @param whenCut run if the probe did not see all rows, so that those which the statement takes are seen in any case */
    private record Part(Probe probe, @Nullable Probe whenCut, Consumer<int[]> note, BooleanSupplier complete) {}

    private final Results results;
    private final String text;
    private final List<Part> parts = new ArrayList<>();
    private int goals;
    private int searchFrom;
    private volatile boolean stopped;

    Measured(String sql, Schema schema, Results results) {
        this.results = results;
        Analysis analysis;
        try {
            analysis = new Analysis(sql, schema);
        } catch (Analysis.Unfit e) {
            text = Text.cut(sql.strip(), 4000);
            stop(e.getMessage());
            return;
        }
        text = analysis.text;
        for (Scope scope : analysis.scopes) {
            scope.joins().forEach(join -> addJoin(scope, join));
            addTerms(scope.with(), scope.terms(), scope.from(), scope.from() + " where " + scope.where(), true);
        }
    }

    private Entry goal(String sql, String kind) {
        String plain = Analysis.unnumbered(sql);
        int at = text.indexOf(plain, searchFrom);
        at = at >= 0 ? at : text.indexOf(plain);
        searchFrom = kind.equals("join") ? Math.max(0, at) : at + plain.length();
        return results.at(Section.TERMS, text, String.valueOf(++goals))
                .put("text", plain)
                .put("kind", kind)
                .put("at", String.valueOf(at));
    }

    private void addJoin(Scope scope, Scope.Joint join) {
        Entry entry = goal(join.sql(), "join");
        Consumer<int[]> note = values -> seen(entry, VALUES.get(values[0]));
        BooleanSupplier complete = () -> entry.count("true") > 0 && entry.count("false") > 0;
        if (join.sides().contains("L")) {
            parts.add(new Part(
                    new Probe(
                            scope.with(),
                            List.of("exists (select 1 from " + join.right() + " where " + join.on() + ")"),
                            join.left()),
                    null,
                    note,
                    complete));
        }
        if (join.sides().contains("R")) {
            parts.add(new Part(
                    new Probe(
                            scope.with(),
                            List.of("exists (select 1 from " + join.left() + " where " + join.on() + ")"),
                            join.right()),
                    null,
                    note,
                    complete));
        }
        String product = join.left() + ", " + join.right();
        addTerms(scope.with(), join.terms(), product, product + " where " + join.on(), false);
    }

    private void addTerms(String with, List<Scope.Term> terms, String from, String filtered, boolean combined) {
        if (terms.isEmpty()) {
            return;
        }
        List<Entry> entries = terms.stream()
                .map(term -> goal(term.sql(), term.nullable() ? "nullable term" : "term"))
                .toList();
        List<Entry> combinations = !combined || terms.size() < 2 || terms.size() > MAX_TERMS_FOR_COMBINATIONS
                ? List.of()
                : IntStream.range(0, 1 << terms.size())
                        .mapToObj(bits -> results.at(
                                Section.COMBINATIONS,
                                text,
                                IntStream.range(0, terms.size())
                                        .mapToObj(i -> entries.get(i).text("text")
                                                + ((bits >> i & 1) == 1 ? " true" : " not true"))
                                        .collect(Collectors.joining(", "))))
                        .toList();
        List<String> conditions = terms.stream().map(Scope.Term::sql).toList();
        parts.add(new Part(
                new Probe(with, conditions, from),
                new Probe(with, conditions, filtered),
                values -> {
                    int bits = 0;
                    for (int i = 0; i < values.length; i++) {
                        seen(entries.get(i), VALUES.get(values[i]));
                        bits |= (values[i] == 1 ? 1 : 0) << i;
                    }
                    if (!combinations.isEmpty()) {
                        seen(combinations.get(bits), "true");
                    }
                },
                () -> combinations.stream().allMatch(entry -> entry.count("true") > 0)
                        && entries.stream()
                                .allMatch(entry -> TermCoverage.missing(entry).isEmpty())));
    }

    private static void seen(Entry entry, String value) {
        if (entry.count(value) == 0) {
            entry.add(value, 1);
        }
    }

    /** Counts an execution. Returns whether probing could show anything new. */
    boolean executed() {
        if (stopped || !parts.isEmpty()) {
            results.at(Section.STATEMENTS, text).add("executions", 1);
        }
        return !stopped && parts.stream().anyMatch(part -> !part.complete().getAsBoolean());
    }

    void probe(Connection connection, Map<Integer, Observer.Binding> bindings) throws SQLException {
        long start = System.nanoTime();
        for (Part part : parts) {
            if (!part.complete().getAsBoolean()
                    && part.probe().run(connection, bindings, part.note()) == Probe.MAX_ROWS) {
                results.at(Section.STATEMENTS, text)
                        .put(
                                "note",
                                "Only " + Text.number(Probe.MAX_ROWS)
                                        + " of its rows, and those that it selects, were looked at.");
                if (part.whenCut() != null) {
                    part.whenCut().run(connection, bindings, part.note());
                }
            }
        }
        if (System.nanoTime() - start > SLOW) {
            stopped = true;
            results.at(Section.STATEMENTS, text)
                    .put("note", "It took too long to measure, so later executions were not looked at.");
        }
    }

    void stop(@Nullable String problem) {
        stopped = true;
        results.at(Section.STATEMENTS, text).put("problem", String.valueOf(problem));
    }
}
