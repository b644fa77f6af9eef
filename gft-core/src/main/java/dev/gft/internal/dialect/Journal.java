package dev.gft.internal.dialect;

import dev.gft.internal.jdbc.Session;
import java.util.List;

/** Remembers statements that must still run if this process dies. */
public interface Journal {
    /** For a database that does not outlive the run. */
    Journal NONE = statements -> () -> {};

    /** Stores the statements. Running the result says that they are no longer needed. */
    Runnable promise(List<String> statements);

    /** Runs work between DDL that commits at once and the DDL that reverses it. Returns whether there was any. */
    default boolean between(Session session, List<String> before, List<String> after, Runnable work) {
        if (before.isEmpty()) {
            work.run();
            return false;
        }
        Runnable kept = promise(after);
        try {
            before.forEach(session::execute);
            work.run();
        } catch (RuntimeException e) {
            after.forEach(session::attempt);
            throw e;
        }
        after.forEach(session::execute);
        kept.run();
        return true;
    }
}
