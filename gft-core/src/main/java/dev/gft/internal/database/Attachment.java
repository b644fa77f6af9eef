package dev.gft.internal.database;

import dev.gft.GftException;
import dev.gft.internal.dialect.Dialect;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.restore.CrashJournal;
import dev.gft.internal.restore.Link;
import dev.gft.internal.support.Cleanup;
import dev.gft.internal.support.Console;
import dev.gft.internal.support.Settings;
import dev.gft.internal.support.Text;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;

/** The application's own database, taken for this run alone and repaired if an earlier run died on it. */
final class Attachment implements Host {
    private final DataSource dataSource;
    private final Dialect dialect;
    private final Session session;
    private final Deque<AutoCloseable> undo = new ArrayDeque<>();
    private final String storage;
    private final CrashJournal journal;

    Attachment(DataSource dataSource, Settings settings) {
        this.dataSource = dataSource;
        Connection connection = Session.unchecked(dataSource::getConnection);
        boolean autoCommit = Session.unchecked(connection::getAutoCommit);
        session = new Session(connection);
        undo.push(session);
        undo.push(() -> connection.setAutoCommit(autoCommit));
        try {
            dialect = Dialects.of(connection);
            Optional<String> name = dialect.databaseName(session);
            name.ifPresent(found -> checkName(found, settings));
            undo.push(awaitTurn(name.orElse("in memory"), settings.number("gft.attachTimeout", 600, 0)));
            undo.push(dialect.keepSettings(session));
            dialect.configure(session, settings.lockTimeout());
            if (new CrashJournal(new Link(session, dialect), dialect.openStorage(session)).repair()) {
                Console.print("An earlier run on the database " + name.orElse("")
                        + " did not finish. Its rows and counters are now as that run found them.");
            }
            session.forgetStatements();
            dialect.dropStorage(session);
            storage = dialect.openStorage(session);
            journal = new CrashJournal(new Link(session, dialect), storage);
        } catch (RuntimeException e) {
            Cleanup.after(e, () -> Cleanup.all(undo));
            throw e;
        }
    }

    private static void checkName(String name, Settings settings) {
        if (!name.toLowerCase(Locale.ROOT).contains("test")
                && !settings.text("gft.attach").map(String::strip).equals(Optional.of(name))) {
            throw new GftException("GFT will not attach to the database " + Text.quote(name)
                    + ", because its name lacks \"test\". Point the application at a test database;"
                    + " or, if tests may write to this one, set gft.attach to its name.");
        }
    }

    private AutoCloseable awaitTurn(String name, int seconds) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        Optional<AutoCloseable> turn = dialect.tryTurn(session);
        if (turn.isEmpty()) {
            Console.print("Waiting for another run to finish with the database " + name);
        }
        while (turn.isEmpty()) {
            if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
                throw new GftException("Another run still uses the database " + name + " after " + seconds
                        + " s. End that run, or raise gft.attachTimeout.");
            }
            LockSupport.parkNanos(50_000_000);
            turn = dialect.tryTurn(session);
        }
        return turn.get();
    }

    @Override
    public Dialect dialect() {
        return dialect;
    }

    @Override
    public Connection connect() throws SQLException {
        return dataSource.getConnection();
    }

    @Override
    public Session session() {
        return session;
    }

    @Override
    public String storage() {
        return storage;
    }

    @Override
    public CrashJournal journal() {
        return journal;
    }

    @Override
    public void close(boolean asFound) {
        if (asFound) {
            undo.push(() -> {
                journal.end();
                dialect.untrack(session);
                dialect.dropStorage(session);
            });
        }
        Cleanup.all(undo);
    }
}
