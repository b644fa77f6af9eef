package dev.gft.internal.script;

import java.util.List;
import java.util.regex.Pattern;

/**
 * One statement of a script.
 *
 * @param sql the text to send; only its start when a script is merely surveyed
 * @param head its first words and symbols, one blank apart, without comments or strings; unquoted words in upper case
 * @param qualifiers where it names a database before a table
 */
public record ScriptStatement(long line, String sql, String head, List<Qualifier> qualifiers) {
    private static final Pattern DDL = Pattern.compile("(CREATE|ALTER|DROP|RENAME|COMMENT|GRANT|REVOKE) .*");
    private static final Pattern ONLY_ROWS = Pattern.compile(
            "ALTER (TABLE .* (DISABLE|ENABLE) KEYS|(SEQUENCE|TABLE) .* RESTART).*|(CREATE|DROP) TEMP.*");

    /** {@code database.} between two positions of {@link #sql}, before a table or a sequence that is used. */
    public record Qualifier(String database, int start, int end, boolean ofSequence) {}

    /** Whether its first words say that it changes the schema. */
    public boolean changesSchema() {
        return DDL.matcher(head).matches() && !ONLY_ROWS.matcher(head).matches();
    }

    public boolean controlsTransactions() {
        return head.matches("(BEGIN|START|COMMIT|END|ROLLBACK|PRAGMA|LOCK|SET (@ )*AUTOCOMMIT)\\b.*");
    }

    /** Whether rows follow it in the script, up to a line with {@code \.} alone. */
    public boolean isCopy() {
        return head.startsWith("COPY ") && head.contains(" FROM STDIN");
    }
}
