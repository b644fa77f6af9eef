package dev.gft.internal.connection;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sees each statement that the application is about to run. */
public interface Observer {
    /** One call of a {@code PreparedStatement} setter. */
    record Binding(Method setter, @Nullable Object[] arguments) {}

    /** @param connection the driver's own, in whatever transaction the application has open */
    void before(Connection connection, String sql, Map<Integer, Binding> parameters);
}
