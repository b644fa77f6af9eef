package dev.gft.internal.result;

import dev.gft.internal.support.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The statistics of sequence tests, as lines of the summary. */
public final class SequenceSummary {
    private static final int MAX_COMMANDS = 12;

    private SequenceSummary() {}

    static List<String> lines(Results results) {
        List<String> lines = new ArrayList<>();
        for (Entry search : results.all(Section.SEQUENCES).stream()
                .filter(entry -> entry.count("sequences") > 0)
                .toList()) {
            String test = search.text("test");
            lines.add(test + ": " + lengths(search));
            Map<String, List<Entry>> commands = commands(results, test);
            commands.entrySet().stream()
                    .limit(MAX_COMMANDS)
                    .forEach(command -> lines.add("  " + command.getKey() + ": " + outcomes(command.getValue())));
            if (commands.size() > MAX_COMMANDS) {
                lines.add("  and " + (commands.size() - MAX_COMMANDS) + " more commands in the report");
            }
            List<String> labels = results.where(Section.LABELS, "test", test).stream()
                    .map(label -> label.text("label") + " " + Text.number(label.count("count")))
                    .toList();
            if (!labels.isEmpty()) {
                lines.add("  labels: " + Text.list(labels, 10));
            }
            results.where(Section.MEASURES, "test", test).forEach(measure -> lines.add("  " + measure(measure)));
        }
        return lines;
    }

    public static String lengths(Entry search) {
        return Text.count(search.count("sequences"), "sequence") + " of "
                + (search.count("min") == search.count("max") ? "" : search.count("min") + " to ")
                + Text.count(search.count("max"), "step") + ", " + Text.number(search.count("steps")) + " in all, seed "
                + search.text("seed");
    }

    public static String measure(Entry measure) {
        return measure.text("measure") + ": least " + number(measure.number("min")) + ", mean "
                + number(measure.number("sum") / measure.number("count")) + ", greatest "
                + number(measure.number("max"));
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value)
                .setScale(2, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** The entries of each command of a test: one for each outcome, and one without. */
    public static Map<String, List<Entry>> commands(Results results, String test) {
        return results.where(Section.COMMANDS, "test", test).stream()
                .collect(Collectors.groupingBy(entry -> entry.text("command"), TreeMap::new, Collectors.toList()));
    }

    public static String outcomes(List<Entry> entries) {
        List<String> seen = entries.stream()
                .filter(entry -> entry.count("count") > 0)
                .sorted(Comparator.comparingLong(entry -> -entry.count("count")))
                .map(entry -> Text.number(entry.count("count")) + " " + entry.text("outcome"))
                .toList();
        return seen.isEmpty() ? "never ran" : Text.list(seen, 5);
    }

    /** The commands that never ran, or never once succeeded, in searches that went their full length. */
    public static List<String> idleCommands(Results results) {
        List<String> idle = new ArrayList<>();
        for (Entry search : results.all(Section.SEQUENCES).stream()
                .filter(entry -> entry.text("failing").isEmpty())
                .toList()) {
            commands(results, search.text("test")).forEach((command, entries) -> {
                if (Results.sum(entries, "count") == 0) {
                    idle.add("In " + search.text("test") + " the command " + command
                            + " never ran. Check its precondition and its pools");
                } else if (entries.stream()
                        .allMatch(entry -> entry.text("kind").equals("positive")
                                || entry.text("outcome").startsWith("throws"))) {
                    idle.add("In " + search.text("test") + " the command " + command
                            + " never once succeeded. Check its arguments");
                }
            });
        }
        return idle;
    }
}
