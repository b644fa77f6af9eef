package dev.gft.internal.dialect.h2;

import java.sql.Connection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes each written row to the listener that has the trigger's name. H2 creates it by reflection. */
public final class H2Trigger implements org.h2.api.Trigger {
    static final Map<String, Consumer<Object[]>> LISTENERS = new ConcurrentHashMap<>();

    private Consumer<Object[]> listener = row -> {};

    @Override
    public void init(Connection connection, String schema, String trigger, String table, boolean before, int type) {
        // ALTER TABLE creates the trigger again on a copy of the table, with the copy's name before its own.
        listener = LISTENERS.getOrDefault(trigger.substring(Math.max(0, trigger.lastIndexOf("GFT_"))), listener);
    }

    @Override
    public void fire(Connection connection, Object @Nullable [] oldRow, Object @Nullable [] newRow) {
        if (oldRow != null) {
            listener.accept(oldRow);
        }
        if (newRow != null) {
            listener.accept(newRow);
        }
    }
}
