package dev.gft;

import java.util.List;
import java.util.Set;

/**
 * The rows that differ from the initial state. A row whose key changed is one deleted and one inserted row, and so is
 * any changed row of a table without a key. {@code toString()} lists them.
 */
public interface Changes {
    /** A row as it was and as it is. */
    record Update(Row before, Row after) {}

    /** The new rows of a table; an error if there is no such table. */
    List<Row> inserted(String table);

    /** The rows of a table that kept their key and changed a value. */
    List<Update> updated(String table);

    /** The rows of a table that are gone, as they were. */
    List<Row> deleted(String table);

    /** The names of the tables with any change; empty if nothing changed. */
    Set<String> tables();
}
