package dev.gft.internal.dialect.h2;

import dev.gft.internal.dialect.Counters;
import dev.gft.internal.dialect.MemoryLog;
import dev.gft.internal.dialect.SchemaBuilder;
import dev.gft.internal.dialect.Tracker;
import dev.gft.internal.dialect.Writes;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Notes keys in memory, so that polling runs no statement. */
final class H2Tracker implements Tracker {
    private final H2Engine engine;
    private final List<Table> tables;
    private final Counters counters;
    private final MemoryLog log = new MemoryLog();
    private final List<LongSupplier> versions;
    private final long[] seen;
    private final Object[] objects;
    private long schemaVersion;
    private long dataVersion = -1;

    H2Tracker(Session session, Schema schema, Counters counters) {
        this.engine = new H2Engine(session);
        this.tables = schema.stored();
        this.counters = counters;
        for (Table table : tables) {
            String name = "GFT_" + UUID.randomUUID().toString().replace('-', '_');
            int[] positions = !Writes.keyed(table)
                    ? new int[0]
                    : table.key().stream()
                            .mapToInt(column -> (int) session.number(
                                    "SELECT ORDINAL_POSITION - 1 FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ?",
                                    table.schema(),
                                    table.name(),
                                    column.name()))
                            .toArray();
            H2Trigger.LISTENERS.put(name, row -> log.row(table, key(row, positions)));
            session.execute("create trigger " + SchemaBuilder.quote(table.schema(), "\"") + ".\"" + name
                    + "\" after insert, update, delete on " + table.sql() + " for each row call '"
                    + H2Trigger.class.getName() + "'");
        }
        versions = tables.stream().map(engine::dataVersion).toList();
        seen = new long[tables.size()];
        objects = tables.stream().map(engine::present).toArray();
    }

    private static List<@Nullable Object> key(Object[] row, int[] positions) {
        List<@Nullable Object> key = new ArrayList<>(positions.length);
        for (int position : positions) {
            key.add(position < row.length ? row[position] : null);
        }
        return key;
    }

    @Override
    public boolean isQuiet() {
        return dataVersion == engine.dataVersion() && schemaVersion == engine.schemaVersion();
    }

    @Override
    public void poll(Writes into) {
        dataVersion = engine.dataVersion();
        into.addAll(log.drain());
        for (int i = 0; i < seen.length; i++) {
            long version = versions.get(i).getAsLong();
            if (seen[i] != version) {
                seen[i] = version;
                into.mayHaveShrunk(tables.get(i));
            }
        }
        into.counters(counters.read());
        if (schemaVersion != engine.schemaVersion()) {
            schemaVersion = engine.schemaVersion();
            into.suspectSchema();
            for (int i = 0; i < objects.length; i++) {
                Object now = engine.present(tables.get(i));
                if (!now.equals(objects[i])) {
                    objects[i] = now;
                    into.whole(tables.get(i));
                }
            }
        }
    }

    @Override
    public void settle(boolean ranDdl) {
        log.drain();
        Arrays.setAll(seen, i -> versions.get(i).getAsLong());
        schemaVersion = engine.schemaVersion();
    }
}
