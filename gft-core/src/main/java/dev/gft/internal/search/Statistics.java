package dev.gft.internal.search;

import dev.gft.internal.result.Entry;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.sequence.Definition;
import dev.gft.internal.sequence.Move;
import dev.gft.internal.sequence.RunningStep;
import dev.gft.internal.sequence.Sequence;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Counts what the search ran, for the summary and the report. */
final class Statistics {
    private static final int MAX_OUTCOMES = 8;
    private static final int MAX_LABELS = 100;

    private final Results results;
    private final String test;
    private final Map<String, Map<String, Entry>> outcomes = new HashMap<>();
    private final Map<String, Entry> labels = new HashMap<>();
    private final Set<String> declared = new HashSet<>();
    private long steps;

    Statistics(Results results, String test) {
        this.results = results;
        this.test = test;
    }

    long steps() {
        return steps;
    }

    void step(Move move, RunningStep step, boolean failed) {
        steps++;
        Map<String, Entry> known = outcomes.computeIfAbsent(move.command(), unused -> new HashMap<>());
        String outcome = failed
                ? "failed"
                : known.size() < MAX_OUTCOMES
                                || known.containsKey(move.outcome())
                                || !move.outcome().startsWith("returns")
                        ? move.outcome()
                        : "returns another value";
        known.computeIfAbsent(outcome, unused -> results.at(Section.COMMANDS, test, move.command(), outcome))
                .add("count", 1);
        for (String label : step.labels()) {
            labels.computeIfAbsent(
                            labels.size() < MAX_LABELS || labels.containsKey(label) ? label : "other labels",
                            name -> results.at(Section.LABELS, test, name))
                    .add("count", 1);
        }
        for (Map.Entry<String, Double> measure : step.measures()) {
            results.at(Section.MEASURES, test, measure.getKey())
                    .add("count", 1)
                    .add("sum", measure.getValue())
                    .add("min", measure.getValue())
                    .add("max", measure.getValue());
        }
    }

    /** Each command gets an entry without an outcome, so that one that never ran is known too. */
    void sequence(Sequence sequence) {
        int length = sequence.moves().size();
        results.at(Section.SEQUENCES, test)
                .add("sequences", 1)
                .add("steps", length)
                .add("min", length)
                .add("max", length);
        for (Definition command : sequence.definitions().values()) {
            if (declared.add(command.name())) {
                results.at(Section.COMMANDS, test, command.name(), "")
                        .add("count", 0)
                        .put("kind", command.isNegative() ? "negative" : "positive");
            }
        }
    }
}
