package dev.gft.internal.connection;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Tells what may leave something in a session, so that its connection is not lent again. One list serves all databases,
 * as a false alarm costs only a new connection.
 */
final class SessionEffects {
    private static final Set<String> PLAIN_STATEMENTS =
            Set.of("select", "insert", "update", "delete", "merge", "with", "values", "replace");
    private static final List<String> LASTING_PARTS = List.of("set_config", "_lock", ":=", "into @", "into temp");
    private static final Set<String> PLAIN_SETTERS = Set.of("setAutoCommit", "setSavepoint", "setTransactionIsolation");

    private SessionEffects() {}

    static boolean ofMethod(String name) {
        return (name.startsWith("set") && !PLAIN_SETTERS.contains(name))
                || name.equals("unwrap")
                || name.equals("abort");
    }

    static boolean ofStatement(String sql) {
        String text = sql.strip().toLowerCase(Locale.ROOT);
        int end = 0;
        while (end < text.length() && Character.isLetter(text.charAt(end))) {
            end++;
        }
        int semicolon = text.indexOf(';');
        return !PLAIN_STATEMENTS.contains(text.substring(0, end))
                || (semicolon >= 0 && semicolon < text.length() - 1)
                || LASTING_PARTS.stream().anyMatch(text::contains);
    }
}
