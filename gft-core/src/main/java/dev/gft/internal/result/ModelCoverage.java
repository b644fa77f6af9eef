package dev.gft.internal.result;

import dev.gft.internal.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How much of a model the sequences covered, on four levels. */
public record ModelCoverage(Results results, String model) {
    public static final List<String> LEVELS = List.of("states", "tasks", "transitions", "transition pairs");

    public static String transition(String from, String task, String to) {
        return from + " -" + task + "-> " + to;
    }

    public List<Entry> transitions() {
        return results.where(Section.TRANSITIONS, "model", model);
    }

    /** For each thing on a level, whether it was covered. */
    public Map<String, Boolean> level(int level) {
        Function<Entry, String> name = switch (level) {
            case 0 -> entry -> entry.text("to");
            case 1 -> entry -> entry.text("task");
            case 2 -> entry -> transition(entry.text("from"), entry.text("task"), entry.text("to"));
            default ->
                entry -> entry.text("first")
                        + entry.text("second").substring(entry.text("second").indexOf(" -"));
        };
        return (level < 3 ? transitions() : results.where(Section.PAIRS, "model", model))
                .stream()
                        .collect(Collectors.toMap(
                                name, entry -> entry.count("count") > 0, Boolean::logicalOr, LinkedHashMap::new));
    }

    public List<String> missing(int level) {
        return level(level).entrySet().stream()
                .filter(thing -> !thing.getValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** As in {@code 7 of 9 transitions}. */
    public String share(int level) {
        return (level(level).size() - missing(level).size()) + " of "
                + level(level).size() + " " + LEVELS.get(level);
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>(List.of("Model " + model + ": "
                + IntStream.range(0, LEVELS.size()).mapToObj(this::share).collect(Collectors.joining(", "))));
        IntStream.range(0, LEVELS.size())
                .filter(level -> !missing(level).isEmpty())
                .forEach(level -> lines.add("  missing " + LEVELS.get(level) + ": " + Text.list(missing(level), 4)));
        return lines;
    }
}
