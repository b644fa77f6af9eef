package dev.gft.internal.connection;

import dev.gft.internal.jdbc.Session;
import dev.gft.internal.support.Cleanup;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lends connections and knows which are out. Those of an owned database are used again, the last returned first. */
public final class ConnectionPool implements AutoCloseable {
    private static final int MAX_IDLE = 8;

    private final Session.Work<Connection> source;
    private final boolean reuses;
    private final Deque<Connection> idle = new ArrayDeque<>();
    private final Set<Loan> loans = ConcurrentHashMap.newKeySet();
    private volatile Consumer<Connection> setUp = connection -> {};

    public ConnectionPool(Session.Work<Connection> source, boolean reuses) {
        this.source = source;
        this.reuses = reuses;
    }

    public Connection lend(@Nullable Observer observer) throws SQLException {
        Connection connection;
        synchronized (idle) {
            connection = idle.poll();
        }
        if (connection == null) {
            connection = source.run();
            if (reuses) {
                setUp.accept(connection);
            }
        }
        Loan loan = new Loan(this, connection, observer);
        loans.add(loan);
        return loan.proxy();
    }

    /**
     * @param unchanged whether the session is as a new one would be
     * @param isolation the level to go back to, or -1
     */
    void takeBack(Loan loan, Connection connection, boolean unchanged, int isolation) throws SQLException {
        loans.remove(loan);
        boolean kept = false;
        try {
            if (!connection.isClosed() && !connection.getAutoCommit()) {
                connection.rollback();
                if (reuses) {
                    connection.setAutoCommit(true);
                }
            }
            if (isolation >= 0 && !connection.isClosed()) {
                connection.setTransactionIsolation(isolation);
            }
            synchronized (idle) {
                kept = reuses
                        && unchanged
                        && !connection.isClosed()
                        && idle.size() < MAX_IDLE
                        && idle.offerFirst(connection);
            }
        } finally {
            if (!kept) {
                connection.close();
            }
        }
    }

    /** Says that GFT itself uses this connection, should it be one that was lent for the application. */
    public static void stopObserving(Connection connection) {
        if (Proxy.isProxyClass(connection.getClass()) && Proxy.getInvocationHandler(connection) instanceof Loan loan) {
            loan.stopObserving();
        }
    }

    /** Stands for the connections that are out now. */
    public Set<?> loans() {
        return Set.copyOf(loans);
    }

    /** Rolls back and closes the connections that are still out, except some. Returns where each was opened. */
    public List<String> reclaim(Set<?> except) {
        return loans.isEmpty()
                ? List.of()
                : List.copyOf(loans).stream()
                        .filter(loan -> !except.contains(loan))
                        .flatMap(loan -> loan.reclaim().stream())
                        .toList();
    }

    /** Closes the idle connections, and has each new one set up like this. */
    public void renew(Consumer<Connection> newSetUp) {
        setUp = newSetUp;
        List<Connection> old;
        synchronized (idle) {
            old = List.copyOf(idle);
            idle.clear();
        }
        Cleanup.all(old);
    }

    @Override
    public void close() {
        reclaim(Set.of());
        renew(connection -> {});
    }
}
