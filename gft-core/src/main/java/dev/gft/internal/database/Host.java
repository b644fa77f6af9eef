package dev.gft.internal.database;

import dev.gft.internal.dialect.Dialect;
import dev.gft.internal.dialect.Scratch;
import dev.gft.internal.jdbc.Server;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.restore.CrashJournal;
import dev.gft.internal.support.Cleanup;
import dev.gft.internal.support.Settings;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Where a database comes from, and how it is given back. */
sealed interface Host permits Host.Owned, Attachment {
    Dialect dialect();

    Connection connect() throws SQLException;

    /** GFT's own session, configured. */
    Session session();

    /** The prefix of the names of GFT's own tables. */
    String storage();

    /** Null for a database that does not outlive the run. */
    @Nullable
    CrashJournal journal();

    /** @param asFound whether the rows are as they were found, so that what would repair them can go */
    void close(boolean asFound);

    /** A scratch database. */
    record Owned(Dialect dialect, Scratch scratch, Session session, String storage) implements Host {
        static Owned create(Settings settings) {
            Server server = new Server(settings);
            Dialect dialect = Dialects.named(server.scheme());
            Scratch scratch = dialect.createScratch(server);
            try {
                Session session = new Session(scratch.connections().get());
                dialect.configure(session, settings.lockTimeout());
                return new Owned(dialect, scratch, session, dialect.openStorage(session));
            } catch (RuntimeException e) {
                Cleanup.after(e, scratch.drop());
                throw e;
            }
        }

        @Override
        public Connection connect() {
            return scratch.connections().get();
        }

        @Override
        public @Nullable CrashJournal journal() {
            return null;
        }

        @Override
        public void close(boolean asFound) {
            Cleanup.all(session, scratch.drop());
        }
    }
}
