package dev.gft.internal.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows the words and symbols of one statement far enough to tell where it ends and what it is. */
final class Outline {
    private static final int HEAD_LENGTH = 200_000;
    private static final int HEAD_TOKENS = 40;
    private static final Set<String> BEFORE_TABLE = Set.of(
            "INTO",
            "TABLE",
            "TABLES",
            "UPDATE",
            "FROM",
            "JOIN",
            "EXISTS",
            "VIEW",
            "REFERENCES",
            "TRUNCATE",
            "TRIGGER",
            "PROCEDURE",
            "FUNCTION",
            "SEQUENCE",
            "EVENT",
            "CALL",
            "TO",
            "INSERT",
            "REPLACE",
            "IGNORE",
            "LIKE",
            "RENAME");
    private static final Set<String> SEQUENCE_FUNCTIONS = Set.of("NEXTVAL", "LASTVAL", "SETVAL");
    private static final Set<String> ROUTINES = Set.of("TRIGGER", "PROCEDURE", "FUNCTION", "EVENT");
    private static final Set<String> OTHER_ENDS = Set.of("IF", "LOOP", "WHILE", "REPEAT", "CASE", "FOR");

    private final Syntax syntax;
    private final StringBuilder head = new StringBuilder();
    private final List<ScriptStatement.Qualifier> qualifiers = new ArrayList<>();
    private String first = "";
    private String previous = "";
    private int tokens;
    private int parentheses;
    private int blocks;
    private boolean routine;
    private boolean atBlockEnd;
    private boolean sawOn;
    private @Nullable String possibleDatabase;
    private int possibleStart;
    private boolean atSequence;
    private String beforePrevious = "";

    Outline(Syntax syntax) {
        this.syntax = syntax;
    }

    /** Takes a word, a quoted name with its opening quote, or one symbol, found at this position. */
    void add(String written, int position) {
        boolean quoted = written.length() > 1 && syntax.closer(written.charAt(0)) != 0;
        String token = quoted ? written : written.toUpperCase(Locale.ROOT);
        first = tokens++ == 0 ? token : first;
        if (tokens <= HEAD_TOKENS || (first.equals("COPY") && head.length() < HEAD_LENGTH)) {
            head.append(tokens == 1 ? "" : " ").append(token);
        }
        followBlocks(token);
        if (syntax == Syntax.MARIADB) {
            followQualifiers(quoted ? written.substring(1) : written, token, position);
        }
        beforePrevious = previous;
        previous = token;
    }

    private void followBlocks(String token) {
        if (atBlockEnd && !OTHER_ENDS.contains(token)) {
            blocks--;
        }
        // A block's END follows a statement; the END of a CASE expression, or a column named end, does not.
        atBlockEnd = blocks > 0
                && token.equals("END")
                && (previous.equals(";") || previous.equals("BEGIN") || previous.equals("ATOMIC"));
        parentheses += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
        routine |= first.equals("CREATE") && parentheses == 0 && tokens < 16 && ROUTINES.contains(token);
        boolean opens = (syntax == Syntax.MARIADB || syntax == Syntax.SQLITE)
                ? (token.equals("BEGIN") && !previous.equals("."))
                : (token.equals("ATOMIC") && previous.equals("BEGIN"));
        if (routine && opens && parentheses == 0 && (blocks == 0 || syntax.nestsBlocks())) {
            blocks++;
        }
    }

    private void followQualifiers(String name, String token, int position) {
        if (token.equals(".") && possibleDatabase != null) {
            qualifiers.add(new ScriptStatement.Qualifier(possibleDatabase, possibleStart, position + 1, atSequence));
        }
        atSequence = (previous.equals("(") && SEQUENCE_FUNCTIONS.contains(beforePrevious))
                || (previous.equals("FOR") && beforePrevious.equals("VALUE"));
        boolean tableFollows = BEFORE_TABLE.contains(previous)
                || (previous.equals(",") && (first.equals("DROP") || first.equals("RENAME")))
                || (previous.equals("ON") && !sawOn && (routine || head.indexOf(" INDEX ") > 0));
        sawOn |= previous.equals("ON");
        possibleDatabase = tableFollows || atSequence ? name : null;
        possibleStart = position;
    }

    /** Whether a semicolon here belongs to a routine's body or a rule's actions. */
    boolean continuesPastSemicolon() {
        return blocks - (atBlockEnd ? 1 : 0) > 0
                || (parentheses > 0 && syntax == Syntax.POSTGRESQL && head.indexOf(" RULE ") > 0);
    }

    String previous() {
        return previous;
    }

    ScriptStatement statement(long line, String sql) {
        return new ScriptStatement(line, sql, head.toString(), qualifiers);
    }
}
