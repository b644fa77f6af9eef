package dev.gft.internal.dialect.h2;

import dev.gft.internal.dialect.Counters;
import dev.gft.internal.dialect.SchemaBuilder;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.schema.Column;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.LongSupplier;

/** H2's sequences and identity columns. */
final class H2Counters implements Counters {
    private record Counter(String alter, long increment, LongSupplier next, BiPredicate<Table, Column> feeds) {}

    private final Session session;
    private final List<Counter> counters = new ArrayList<>();

    H2Counters(Session session, Schema schema) {
        this.session = session;
        H2Engine engine = H2Engine.isReachable(session) ? new H2Engine(session) : null;
        session.each("select sequence_schema, sequence_name, increment from information_schema.sequences", row -> {
            String owner = row.getString(1);
            String name = row.getString(2);
            counters.add(new Counter(
                    "alter sequence " + SchemaBuilder.quote(owner, "\"") + "." + SchemaBuilder.quote(name, "\""),
                    row.getLong(3),
                    engine != null
                            ? engine.sequence(owner, name)
                            : () -> session.number(
                                    "select base_value from information_schema.sequences where sequence_schema = ? and sequence_name = ?",
                                    owner,
                                    name),
                    (table, column) -> Counters.feeds(name, table, column)));
        });
        String ofColumn =
                " from information_schema.columns where table_schema = ? and table_name = ? and column_name = ?";
        for (Table table : schema.stored()) {
            for (Column column :
                    table.columns().stream().filter(Column::identity).toList()) {
                Object[] names = {table.schema(), table.name(), column.name()};
                counters.add(new Counter(
                        "alter table " + table.sql() + " alter column " + column.sql(),
                        session.number("select identity_increment" + ofColumn, names),
                        engine != null
                                ? engine.identity(table, column)
                                : () -> session.number("select identity_base" + ofColumn, names),
                        (t, c) -> t == table && c.equals(column)));
            }
        }
    }

    @Override
    public Map<String, String> read() {
        Map<String, String> states = new HashMap<>();
        counters.forEach(counter -> states.put(
                counter.alter(),
                counter.alter() + " restart with " + counter.next().getAsLong()));
        return states;
    }

    @Override
    public void passKeys(Collection<Table> tables) {
        for (Counter counter : counters) {
            for (Table table : tables) {
                table.columns().stream()
                        .filter(column ->
                                counter.increment() > 0 && counter.feeds().test(table, column))
                        .flatMap(column -> Counters.greatest(session, table, column).stream())
                        .filter(max ->
                                max + counter.increment() > counter.next().getAsLong())
                        .forEach(max ->
                                session.attempt(counter.alter() + " restart with " + (max + counter.increment())));
            }
        }
    }
}
