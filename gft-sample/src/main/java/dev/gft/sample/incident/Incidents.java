package dev.gft.sample.incident;

import static java.util.Objects.requireNonNull;

import dev.gft.sample.Database;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Incidents go from Open through Assigned and Resolved to Closed. */
public class Incidents {
    /** An incident as the application shows it. */
    public record Incident(
            String state, String title, @Nullable Integer priority, long folder) {}

    private final Database database;

    public Incidents(DataSource dataSource) {
        database = new Database(dataSource);
    }

    public long report(@Nullable String title, @Nullable Integer priority, @Nullable Long folder) {
        checkForm(title, priority);
        Refused.unless(folder != null, "Choose a folder");
        return database.transaction(t -> t.insert(
                "incident",
                "state, title, priority, folder_id",
                "Open",
                stored(requireNonNull(title)),
                priority,
                folder));
    }

    public void edit(long id, @Nullable String title, @Nullable Integer priority) {
        checkForm(title, priority);
        checkState(id, "Open", "Assigned");
        database.transaction(t -> t.update(
                "update incident set title = ?, priority = ? where id = ?",
                stored(requireNonNull(title)),
                priority,
                id));
    }

    public void assign(long id, @Nullable Integer agent) {
        Refused.unless(agent != null, "Choose an agent");
        checkState(id, "Open", "Assigned");
        database.transaction(
                t -> t.update("update incident set state = 'Assigned', agent_id = ? where id = ?", agent, id));
    }

    /** The agent decides whether the reporter has to confirm the solution. */
    public void resolve(long id, boolean needsConfirmation) {
        checkState(id, "Assigned");
        move(id, needsConfirmation ? "Resolved" : "Closed");
    }

    public void reopen(long id) {
        checkState(id, "Resolved");
        move(id, stateAfterReopening());
    }

    public void close(long id) {
        checkState(id, closableStates());
        move(id, "Closed");
    }

    public Incident find(long id) {
        return database.transaction(t -> t.query(
                        "select state, title, priority, folder_id from incident where id = ?",
                        row -> new Incident(
                                row.getString(1),
                                row.getString(2),
                                row.getObject(3) == null ? null : row.getInt(3),
                                row.getLong(4)),
                        id))
                .get(0);
    }

    protected String stored(String title) {
        return title;
    }

    protected String stateAfterReopening() {
        return "Open";
    }

    protected String[] closableStates() {
        return new String[] {"Resolved"};
    }

    private static void checkForm(@Nullable String title, @Nullable Integer priority) {
        Refused.unless(title != null && !title.isEmpty() && title.length() <= 80, "A title has 1 to 80 characters");
        Refused.unless(priority == null || (priority >= 1 && priority <= 5), "A priority is from 1 to 5");
    }

    private void checkState(long id, String... allowed) {
        Refused.unless(List.of(allowed).contains(find(id).state()), "Not possible in this state");
    }

    private void move(long id, String state) {
        database.transaction(t -> t.update("update incident set state = ? where id = ?", state, id));
    }
}
