package dev.gft.internal.restore;

import dev.gft.GftException;
import dev.gft.internal.dialect.Journal;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.schema.Column;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import dev.gft.internal.support.Text;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A table in an attached database that says how to put it back as it was found, should this process die. Its rows are
 * written in one transaction after the copies are complete and before anything is changed.
 */
public final class CrashJournal implements Journal {
    private static final String VERSION = "1";
    private static final int CHUNK = 3000;

    private record Entry(String kind, String subject, String text) {}

    private final Link link;
    private final String table;
    private int next;

    public CrashJournal(Link link, String storage) {
        this.link = link;
        table = storage + "gft_journal";
    }

    void begin(Map<Table, Copy> copies, Map<String, String> counters) {
        link.session()
                .execute("create table " + table
                        + " (n int not null primary key, kind varchar(10), subject varchar(500), txt varchar("
                        + 2 * CHUNK + "))");
        List<Entry> entries =
                new ArrayList<>(List.of(new Entry("version", "-", VERSION), new Entry("schema", "-", schemaDigest())));
        copies.forEach((copied, copy) -> entries.add(new Entry("copy", copied.sql(), copy.rows() + " " + copy.name())));
        counters.values().forEach(state -> entries.add(new Entry("counter", "-", state)));
        write(entries);
    }

    @Override
    public Runnable promise(List<String> statements) {
        int first = next;
        write(statements.stream()
                .map(statement -> new Entry("promise", "-", statement))
                .toList());
        int end = next;
        return () -> link.session().update("delete from " + table + " where n >= ? and n < ?", first, end);
    }

    /** Long text is continued in rows of the kind {@code more}, since no long text type is portable. */
    private void write(List<Entry> entries) {
        link.session()
                .transaction(() -> entries.forEach(entry -> {
                    String text = URLEncoder.encode(entry.text(), StandardCharsets.UTF_8);
                    for (int at = 0; at < text.length(); at += CHUNK) {
                        link.session()
                                .update(
                                        "insert into " + table + " values (?, ?, ?, ?)",
                                        next++,
                                        at == 0 ? entry.kind() : "more",
                                        entry.subject(),
                                        text.substring(at, Math.min(text.length(), at + CHUNK)));
                    }
                }));
    }

    private List<Entry> read() {
        List<Entry> entries = new ArrayList<>();
        link.session().each("select n, kind, subject, txt from " + table + " order by n", row -> {
            next = row.getInt(1) + 1;
            Entry start = row.getString(2).equals("more")
                    ? entries.remove(entries.size() - 1)
                    : new Entry(row.getString(2), row.getString(3), "");
            entries.add(new Entry(start.kind(), start.subject(), start.text() + row.getString(4)));
        });
        return entries.stream()
                .map(entry -> new Entry(
                        entry.kind(), entry.subject(), URLDecoder.decode(entry.text(), StandardCharsets.UTF_8)))
                .toList();
    }

    private String schemaDigest() {
        return Long.toHexString(Text.hash(String.join("\n", link.dialect().describe(link.session()))));
    }

    /** Puts back what a run that died has changed. Returns whether there was such a run. */
    public boolean repair() {
        Session session = link.session();
        link.dialect().untrack(session);
        List<Entry> entries = session.attempt("select n from " + table) ? read() : List.of();
        if (entries.isEmpty()) {
            return false;
        }
        List<String> promised = texts(entries, "promise");
        promised.forEach(session::attempt);
        if (!texts(entries, "version").equals(List.of(VERSION))
                || !texts(entries, "schema").equals(List.of(schemaDigest()))) {
            throw new GftException(
                    "An earlier run left test data in this database, and its schema or GFT's version has changed since, so the saved rows may not fit."
                            + " Create the database again; or, to keep its rows as they are now, drop the table "
                            + table + ".");
        }
        putBack(entries, false);
        promised.forEach(session::attempt);
        end();
        return true;
    }

    /** After a test changed the schema: puts back the rows of each table that can still take them. */
    public void salvage() {
        link.dialect().untrack(link.session());
        putBack(read(), true);
    }

    private void putBack(List<Entry> entries, boolean asFarAsPossible) {
        Session session = link.session();
        Schema schema = link.dialect().readSchema(session);
        Map<Table, Copy> copies = new LinkedHashMap<>();
        for (Table stored : schema.stored()) {
            entries.stream()
                    .filter(entry ->
                            entry.kind().equals("copy") && entry.subject().equals(stored.sql()))
                    .forEach(entry -> {
                        String[] parts = entry.text().split(" ", 2);
                        copies.put(
                                stored,
                                new Copy(
                                        link,
                                        asFarAsPossible && !parts[0].equals("0")
                                                ? sharedColumns(stored, parts[1])
                                                : stored,
                                        parts[1],
                                        Long.parseLong(parts[0])));
                    });
        }
        link.dialect()
                .withoutForeignKeys(
                        session,
                        schema,
                        copies.keySet(),
                        true,
                        this,
                        () -> copies.values().forEach(Copy::restoreWhole));
        link.dialect().counters(session, schema).set(session, texts(entries, "counter"));
    }

    private Table sharedColumns(Table stored, String copy) {
        List<Column> shared = stored.columns().stream()
                .filter(column ->
                        link.session().attempt("select c." + column.sql() + " from " + copy + " c where 1 = 0"))
                .toList();
        return new Table(stored.schema(), stored.name(), stored.label(), stored.sql(), true, shared, List.of());
    }

    /** Says that the database is as it was found, in one step, before the copies go. */
    public void end() {
        link.session().attempt("delete from " + table);
    }

    private static List<String> texts(List<Entry> entries, String kind) {
        return entries.stream()
                .filter(entry -> entry.kind().equals(kind))
                .map(Entry::text)
                .toList();
    }
}
