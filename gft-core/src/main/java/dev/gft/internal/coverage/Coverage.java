package dev.gft.internal.coverage;

import dev.gft.internal.connection.Observer;
import dev.gft.internal.dialect.Dialect;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.support.Text;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** The statements that one run has seen. Whatever goes wrong in measuring one is noted, and never reaches the service. */
public final class Coverage {
    private static final int MAX_STATEMENTS = 1000;
    private static final Pattern WITH_CONDITION = Pattern.compile("(?is)\\b(where|join)\\b");

    private final Results results;
    private final Map<String, Optional<Measured>> statements = new ConcurrentHashMap<>();

    public Coverage(Results results) {
        this.results = results;
    }

    /** @param apart gives another connection, for dialects that measure on one */
    public Observer observer(Schema schema, Dialect dialect, Session.Work<Connection> apart) {
        return (connection, sql, bindings) -> find(sql, schema)
                .filter(Measured::executed)
                .ifPresent(statement -> {
                    try {
                        dialect.peek(connection, apart, peeking -> statement.probe(peeking, bindings));
                    } catch (SQLException e) {
                        statement.stop("its terms cannot be evaluated one by one: " + SqlFailure.reason(e));
                    } catch (RuntimeException e) {
                        statement.stop(e.getMessage());
                    }
                });
    }

    private Optional<Measured> find(String sql, Schema schema) {
        Optional<Measured> known = statements.get(sql);
        if (known != null) {
            return known;
        }
        boolean relevant =
                WITH_CONDITION.matcher(sql).find() && !sql.stripLeading().matches("(?is)(create|alter|drop)\\b.*");
        if (statements.size() >= MAX_STATEMENTS) {
            if (relevant) {
                results.at(Section.STATEMENTS, "Further statements")
                        .add("executions", 1)
                        .put(
                                "problem",
                                "there are more than " + Text.number(MAX_STATEMENTS)
                                        + " different ones; use parameters in place of values in the SQL");
            }
            return Optional.empty();
        }
        return statements.computeIfAbsent(
                sql, unused -> relevant ? Optional.of(new Measured(sql, schema, results)) : Optional.empty());
    }
}
