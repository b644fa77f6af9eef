package dev.gft.internal.result;

import dev.gft.internal.support.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The goals of term coverage, and in words those that no row has met. */
public record TermCoverage(Results results) {
    /** What a term or join still lacks. */
    public static List<String> missing(Entry term) {
        boolean join = term.text("kind").equals("join");
        return goals(term).stream()
                .filter(value -> term.count(value) == 0)
                .map(value -> join
                        ? "no row is " + (value.equals("true") ? "matched" : "unmatched") + " in " + term.text("text")
                        : "no row has " + term.text("text") + " " + (value.equals("null") ? "NULL" : value))
                .toList();
    }

    private static List<String> goals(Entry term) {
        return term.text("kind").equals("nullable term") ? List.of("true", "false", "null") : List.of("true", "false");
    }

    public List<Entry> statements() {
        return results.all(Section.STATEMENTS);
    }

    public List<Entry> terms(Entry statement) {
        return results.where(Section.TERMS, "sql", statement.text("sql"));
    }

    public List<Entry> combinations(Entry statement) {
        return results.where(Section.COMBINATIONS, "sql", statement.text("sql"));
    }

    public static boolean isAnalysed(Entry statement) {
        return statement.text("problem").isEmpty();
    }

    /** A statement that could not be analysed counts with the goals of one term at least, none of them met. */
    public long goals(Collection<Entry> statements) {
        return statements.stream()
                .mapToLong(statement -> Math.max(
                        2,
                        terms(statement).stream()
                                .mapToLong(term -> goals(term).size())
                                .sum()))
                .sum();
    }

    public long met(Collection<Entry> statements) {
        return statements.stream()
                .filter(TermCoverage::isAnalysed)
                .flatMap(statement -> terms(statement).stream())
                .mapToLong(term -> goals(term).size() - missing(term).size())
                .sum();
    }

    public long percent() {
        return statements().isEmpty() ? 0 : 100 * met(statements()) / goals(statements());
    }

    public String headline() {
        List<Entry> combinations = statements().stream()
                .filter(TermCoverage::isAnalysed)
                .flatMap(statement -> combinations(statement).stream())
                .toList();
        return percent() + "% elementary (" + met(statements()) + " of " + goals(statements()) + ") in "
                + Text.count(statements().size(), "statement")
                + (combinations.isEmpty()
                        ? ""
                        : "; complete: "
                                + combinations.stream()
                                        .filter(entry -> entry.count("true") > 0)
                                        .count() + " of " + combinations.size() + " combinations");
    }

    public List<String> gaps() {
        return statements().stream()
                .flatMap(statement -> isAnalysed(statement)
                        ? terms(statement).stream().flatMap(term -> missing(term).stream())
                        : Stream.of("not analysed, as " + statement.text("problem") + ": "
                                + Text.cut(statement.text("sql").replaceAll("\\s+", " "), 80)))
                .toList();
    }

    List<String> lines() {
        if (statements().isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of("Term coverage: " + headline()));
        List<String> gaps = gaps();
        gaps.stream().limit(8).forEach(gap -> lines.add("  " + gap));
        if (gaps.size() > 8) {
            lines.add("  and " + (gaps.size() - 8) + " more gaps in the report");
        }
        return lines;
    }
}
