package dev.gft.internal.connection;

import static java.util.Objects.requireNonNull;

import dev.gft.internal.jdbc.SqlFailure;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One use of a connection, from {@code getConnection()} to {@code close()}. */
final class Loan implements InvocationHandler {

    private final ConnectionPool pool;
    private final Connection connection;
    private volatile @Nullable Observer observer;
    private final Throwable origin = new Throwable();
    private final Set<Statement> statements = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Connection proxy;
    private volatile boolean sessionChanged;
    private volatile int isolation = -1;

    Loan(ConnectionPool pool, Connection connection, @Nullable Observer observer) {
        this.pool = pool;
        this.connection = connection;
        this.observer = observer;
        proxy = proxy(Connection.class, this);
    }

    void stopObserving() {
        observer = null;
    }

    Connection proxy() {
        return proxy;
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(Loan.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @Override
    public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments) throws Throwable {
        String name = method.getName();
        if (name.equals("close") || (name.equals("abort") && closed.get())) {
            close();
            return null;
        }
        if (closed.get() && method.getDeclaringClass() != Object.class) {
            if (name.equals("isClosed") || name.equals("isValid")) {
                return name.equals("isClosed");
            }
            throw new SQLException(
                    "The connection is closed. GFT closes those that outlive their test, so get one for each test.",
                    "08003");
        }
        if (name.equals("setTransactionIsolation") && isolation < 0) {
            isolation = connection.getTransactionIsolation();
        }
        sessionChanged |= SessionEffects.ofMethod(name);
        Object result = call(self, connection, method, arguments);
        if (result instanceof Statement statement) {
            statements.add(statement);
            return proxy(
                    method.getReturnType(),
                    new Watched(
                            statement, arguments != null && arguments[0] instanceof String sql ? noted(sql) : null));
        }
        return result;
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Object call(Object self, Object target, Method method, Object @Nullable [] arguments)
            throws Throwable {
        if (method.getName().equals("equals")) {
            return self == requireNonNull(arguments)[0];
        }
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private String noted(String sql) {
        sessionChanged |= SessionEffects.ofStatement(sql);
        return sql;
    }

    private void close() throws SQLException {
        if (closed.compareAndSet(false, true)) {
            try {
                for (Statement statement : statements) {
                    statement.close();
                }
            } finally {
                pool.takeBack(this, connection, !sessionChanged, isolation);
            }
        }
    }

    /** Ends the loan, and returns where it began; nothing if the borrower closed the driver's own connection, as a result set gives it. */
    Optional<String> reclaim() {
        sessionChanged = true;
        String problem = "";
        try {
            if (connection.isClosed()) {
                close();
                return Optional.empty();
            }
            for (Statement statement : statements) {
                statement.cancel();
            }
        } catch (SQLException e) {
            problem = " (its statements could not be cancelled)";
        }
        try {
            close();
        } catch (SQLException e) {
            problem = " (closing it failed: " + SqlFailure.reason(e) + ")";
        }
        return Optional.of(Arrays.stream(origin.getStackTrace())
                        .filter(frame -> !frame.getClassName()
                                .matches("dev\\.gft\\.(internal\\.(connection|context)|junit\\.Bound).*|jdk\\..*"))
                        .findFirst()
                        .map(String::valueOf)
                        .orElse("an unknown place")
                + problem);
    }

    private final class Watched implements InvocationHandler {
        private final Statement statement;
        private final @Nullable String prepared;
        private final Map<Integer, Observer.Binding> parameters = new HashMap<>();

        Watched(Statement statement, @Nullable String prepared) {
            this.statement = statement;
            this.prepared = prepared;
        }

        @Override
        public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments) throws Throwable {
            String name = method.getName();
            if (name.equals("getConnection")) {
                return proxy;
            }
            if (name.equals("close")) {
                statements.remove(statement);
            } else if (name.equals("addBatch") || (name.startsWith("execute") && !name.endsWith("Batch"))) {
                String sql = arguments != null && arguments[0] instanceof String given ? noted(given) : prepared;
                Observer current = observer;
                if (current != null && sql != null) {
                    current.before(connection, sql, parameters);
                }
            } else if (observer != null
                    && name.startsWith("set")
                    && arguments != null
                    && arguments.length > 1
                    && arguments[0] instanceof Integer index) {
                parameters.put(index, new Observer.Binding(method, arguments));
            }
            return call(self, statement, method, arguments);
        }
    }
}
