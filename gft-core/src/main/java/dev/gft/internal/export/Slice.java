package dev.gft.internal.export;

import dev.gft.GftException;
import dev.gft.internal.connection.ConnectionPool;
import dev.gft.internal.database.Dialects;
import dev.gft.internal.file.Source;
import dev.gft.internal.instance.ResultColumns;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.restore.Link;
import dev.gft.internal.schema.Column;
import dev.gft.internal.schema.ForeignKey;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import dev.gft.internal.schema.Values;
import dev.gft.internal.script.ScriptReader;
import dev.gft.internal.script.ScriptStatement;
import dev.gft.internal.support.Cleanup;
import dev.gft.internal.support.Progress;
import dev.gft.internal.support.Text;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The rows that some queries select, and all that they refer to. It is held in memory. */
public final class Slice {
    private record Found(Table table, @Nullable Object[] row) {}

    private final Link link;
    private final Schema schema;
    private final Map<Table, List<@Nullable Object[]>> rows = new TreeMap<>(Comparator.comparing(Table::label));
    private final Set<List<Object>> seen = new HashSet<>();
    private final Deque<Found> unfollowed = new ArrayDeque<>();

    private Slice(Link link) {
        this.link = link;
        schema = link.dialect().readSchema(link.session());
    }

    /** Reads in one transaction that cannot write and is rolled back. */
    public static Slice read(DataSource source, List<String> queries) {
        try (Connection connection = source.getConnection()) {
            ConnectionPool.stopObserving(connection);
            boolean autoCommit = connection.getAutoCommit();
            Link link = new Link(new Session(connection), Dialects.of(connection));
            Deque<AutoCloseable> undo = new ArrayDeque<>(List.of(
                    link.dialect().keepSettings(link.session()),
                    link.session()::forgetStatements,
                    () -> connection.setAutoCommit(autoCommit)));
            try {
                link.dialect().configureForScript(link.session());
                Slice slice = new Slice(link);
                link.session().rolledBack(() -> {
                    undo.push(link.dialect().beginReadOnly(link.session()));
                    queries.forEach(slice::select);
                    slice.follow();
                });
                return slice;
            } finally {
                Cleanup.all(undo);
            }
        } catch (SQLException | SqlFailure e) {
            throw new GftException(
                    "Could not read the rows to export: "
                            + (e instanceof SQLException sql ? SqlFailure.reason(sql) : e.getMessage()),
                    e);
        }
    }

    public Schema schema() {
        return schema;
    }

    public Map<Table, List<@Nullable Object[]>> rows() {
        return rows;
    }

    private void select(String query) {
        List<ScriptStatement> statements = ScriptReader.all(
                new Source("the query", Path.of("")), query, link.dialect().syntax());
        if (statements.size() != 1 || !statements.get(0).head().matches("(SELECT|WITH|\\().*")) {
            throw new GftException("An export takes one SELECT for each query, not: " + Text.cut(query, 200));
        }
        List<List<@Nullable Object>> keys = new ArrayList<>();
        List<Table> selected = new ArrayList<>();
        link.session().stream(statements.get(0).sql(), result -> {
            Table table = tableOf(result.getMetaData(), query);
            List<Column> needed = table.key().isEmpty() ? table.columns() : table.key();
            List<String> names =
                    ResultColumns.of(result.getMetaData(), link.dialect()).names();
            if (!names.containsAll(Column.labels(needed))) {
                throw new GftException("The query must select " + Text.list(Column.labels(needed), 10) + " of " + table
                        + ", to say which rows it means. Write: select " + table + ".* from ...");
            }
            selected.add(table);
            while (result.next()) {
                List<@Nullable Object> values = new ArrayList<>();
                for (Column column : needed) {
                    values.add(link.dialect().read(result, names.indexOf(column.label()) + 1, column.kind()));
                }
                keys.add(values);
            }
        });
        if (keys.isEmpty()) {
            throw new GftException("The query selects no row, so there is nothing to export: " + Text.cut(query, 200));
        }
        Table table = selected.get(0);
        keys.forEach(key -> (table.key().isEmpty()
                        ? Collections.singletonList(key.toArray())
                        : link.find(table, table.sql(), table.key(), key))
                .forEach(row -> add(table, row)));
    }

    private Table tableOf(ResultSetMetaData columns, String query) throws SQLException {
        String name = columns.getTableName(1);
        List<Table> named = schema.stored().stream()
                .filter(table -> table.name().equals(name))
                .toList();
        if (named.isEmpty()) {
            throw new GftException(
                    "The first column of the query belongs to no table. Select a table's own rows, as in: select i.* from invoice i where ...");
        }
        return named.size() == 1
                ? named.get(0)
                : named.stream()
                        .filter(table -> query.replace("\"", "")
                                .toLowerCase(Locale.ROOT)
                                .contains((table.schema() + "." + name).toLowerCase(Locale.ROOT)))
                        .findFirst()
                        .orElseGet(() -> schema.table(name));
    }

    private void add(Table table, @Nullable Object[] row) {
        if (table.key().isEmpty() || seen.add(List.of(table, Values.key(table.key(), table.columns(), row)))) {
            rows.computeIfAbsent(table, unused -> new ArrayList<>()).add(row);
            unfollowed.add(new Found(table, row));
        }
    }

    private void follow() {
        Progress progress = new Progress("Exporting", "row");
        for (Found found = unfollowed.poll(); found != null; found = unfollowed.poll()) {
            for (ForeignKey key : schema.foreignKeysOf(found.table())) {
                List<@Nullable Object> values = found.table().values(key.columns(), found.row());
                if (!values.contains(null)
                        && seen.add(List.of(
                                key.parent(),
                                key.referenced(),
                                Values.key(key.columns(), found.table().columns(), found.row())))) {
                    link.find(key.parent(), link.dialect().rowsOf(key.parent()), key.referenced(), values)
                            .forEach(parent -> add(key.parent(), parent));
                }
            }
            progress.advance();
        }
    }
}
