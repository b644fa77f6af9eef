package dev.gft.internal.result;

import dev.gft.internal.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/** The few lines that end a run. */
public final class Summary {
    private Summary() {}

    public static String headline(Results results) {
        List<Entry> cells = results.all(Section.CELLS);
        ToLongFunction<String> tests = kind -> cells.stream()
                .filter(cell -> cell.text("kind").equals(kind))
                .map(cell -> cell.text("test"))
                .distinct()
                .count();
        return String.join(
                ", ",
                Text.count(results.all(Section.SCENARIOS).size(), "scenario"),
                Text.count(tests.applyAsLong("generalized"), "generalized test"),
                Text.count(Results.sum(cells, "instances"), "instance") + " checked",
                Text.count(Results.sum(cells, "failures"), "failure"),
                Text.seconds((long) (results.at(Section.RUN).number("millis") * 1e6)));
    }

    /** The details first, so that the headline is among the run's last lines. */
    public static String of(Results results) {
        List<Entry> cells = results.all(Section.CELLS);
        Entry run = results.at(Section.RUN);
        List<String> lines = new ArrayList<>(SequenceSummary.lines(results));
        results.by(Section.TRANSITIONS, "model")
                .keySet()
                .forEach(model -> lines.addAll(new ModelCoverage(results, model).lines()));
        lines.addAll(new TermCoverage(results).lines());
        results.all(Section.WARNINGS).stream()
                .limit(20)
                .forEach(warning -> lines.add("Warning: " + warning.text("text")));
        lines.add(headline(results));
        long skipped = Results.sum(cells, "skips");
        lines.add(Text.count(run.count("loads"), "load") + ", " + Text.count(run.count("restores"), "restore")
                + (skipped == 0 ? "" : ", " + skipped + " skipped"));
        return String.join("\n", lines);
    }

    /** The tests that every scenario skipped for lack of data. */
    public static List<String> neverRun(Results results) {
        return results.by(Section.CELLS, "test").entrySet().stream()
                .filter(test -> test.getValue().stream()
                        .allMatch(cell ->
                                cell.count("runs") == 0 && cell.count("failures") == 0 && cell.count("skips") > 0))
                .map(test -> test.getKey() + " met no instance in any scenario: "
                        + test.getValue().get(0).text("skipped"))
                .toList();
    }
}
