package dev.gft.sample.incident;

import static java.util.Objects.requireNonNull;

import dev.gft.sample.Database;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Folders are active or archived. */
public class Folders {
    private static final int MAX_NAME = 20;

    private final Database database;

    public Folders(DataSource dataSource) {
        database = new Database(dataSource);
    }

    public long create(@Nullable String name) {
        Refused.unless(
                name != null && name.length() <= MAX_NAME && name.matches("[A-Z][a-z0-9]*"),
                "A folder's name is one capitalised word");
        return insert(requireNonNull(name));
    }

    public long copy(@Nullable Long original) {
        Refused.unless(original != null, "Choose a folder to copy");
        return insert(nameOfCopy(nameOf(requireNonNull(original))));
    }

    protected String nameOfCopy(String name) {
        return name.substring(0, Math.min(name.length(), MAX_NAME - 4)) + "copy";
    }

    private long insert(String name) {
        return database.transaction(t -> t.insert("folder", "name, state", name, "Active"));
    }

    public void archive(long id) {
        move(id, "Active", "Archived");
    }

    public void restore(long id) {
        move(id, "Archived", "Active");
    }

    private void move(long id, String from, String to) {
        Refused.unless(
                database.transaction(
                                t -> t.update("update folder set state = ? where id = ? and state = ?", to, id, from))
                        == 1,
                "The folder is not " + from);
    }

    public String nameOf(long id) {
        return read("name", id);
    }

    public String stateOf(long id) {
        return read("state", id);
    }

    private String read(String column, long id) {
        return database.transaction(
                        t -> t.query("select " + column + " from folder where id = ?", row -> row.getString(1), id))
                .get(0);
    }
}
