package dev.gft.internal.database;

import dev.gft.internal.jdbc.Session;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Drops the tables and views that a test created in an attached database. */
final class NewTables {
    private NewTables() {}

    static void drop(Session session, Schema before) {
        session.forgetStatements();
        Schema now = Dialects.of(session.connection()).readSchema(session);
        List<Table> created = new ArrayList<>(now.parentsFirst(now.tables().stream()
                .filter(table -> before.exactly(table.schema(), table.name()).isEmpty())
                .toList()));
        Collections.reverse(created);
        // If an old table is gone, a new one may be that table under another name.
        if (now.tables().size() - created.size() == before.tables().size()) {
            created.stream()
                    .sorted(Comparator.comparing(Table::stored))
                    .forEach(table -> session.attempt("drop " + (table.stored() ? "table " : "view ") + table.sql()));
        }
    }
}
