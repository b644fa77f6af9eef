package dev.gft.internal.dialect.mariadb;

import dev.gft.internal.dialect.Counters;
import dev.gft.internal.dialect.Dialect;
import dev.gft.internal.dialect.Journal;
import dev.gft.internal.dialect.SchemaBuilder;
import dev.gft.internal.dialect.Scratch;
import dev.gft.internal.dialect.Tracker;
import dev.gft.internal.jdbc.Server;
import dev.gft.internal.jdbc.Session;
import dev.gft.internal.jdbc.SqlFailure;
import dev.gft.internal.schema.Column;
import dev.gft.internal.schema.Kind;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import dev.gft.internal.schema.Values;
import dev.gft.internal.script.ScriptReader;
import dev.gft.internal.script.ScriptStatement;
import dev.gft.internal.script.Syntax;
import dev.gft.internal.support.Console;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** MariaDB 10.6 and later. On a MySQL server, tables are compared as the portable dialect does. */
public final class MariaDbDialect implements Dialect {
    /** Not strict about dates, since a restore must put back whatever the application stored; 0 is an ordinary key. */
    static final String SQL_MODE = "STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES";

    private static final List<String> SYSTEM_DATABASES = List.of("information_schema", "performance_schema");

    private final MariaDbTriggers triggers = new MariaDbTriggers();
    private String storage = "";

    static String quote(String name) {
        return SchemaBuilder.quote(name, "`");
    }

    @Override
    public Syntax syntax() {
        return Syntax.MARIADB;
    }

    @Override
    public Scratch createScratch(Server server) {
        return MariaDbScratch.create(server);
    }

    @Override
    public Optional<String> databaseName(Session session) {
        return Optional.of(session.string("select database()"));
    }

    @Override
    public Optional<AutoCloseable> tryTurn(Session session) {
        String lock = "concat('gft_turn_', left(sha2(database(), 256), 32))";
        return session.number("select get_lock(" + lock + ", 0)") == 1
                ? Optional.of(() -> session.execute("do release_lock(" + lock + ")"))
                : Optional.empty();
    }

    @Override
    public void configure(Session session, int lockSeconds) {
        configureForScript(session);
        session.execute(
                "set sql_mode = '" + SQL_MODE + "', foreign_key_checks = 0, @gft_quiet = 1, sql_safe_updates = 0"
                        + ", lock_wait_timeout = " + lockSeconds + ", innodb_lock_wait_timeout = " + lockSeconds);
        session.attempt("set information_schema_stats_expiry = 0");
    }

    @Override
    public void configureForScript(Session session) {
        session.execute("set time_zone = '+00:00'");
    }

    @Override
    public AutoCloseable keepSettings(Session session) {
        List<String> statements = Stream.of(
                        "sql_mode",
                        "time_zone",
                        "foreign_key_checks",
                        "unique_checks",
                        "sql_notes",
                        "sql_safe_updates",
                        "lock_wait_timeout",
                        "innodb_lock_wait_timeout",
                        "character_set_client",
                        "collation_connection")
                .map(name -> {
                    String value = session.string("select concat(@@" + name + ")");
                    return "set " + name + " = " + (value.matches("\\d+") ? value : Session.literal(value));
                })
                .toList();
        return () -> {
            session.execute("set @gft_quiet = null");
            statements.forEach(session::execute);
        };
    }

    @Override
    public Schema readSchema(Session session) {
        triggers.read(session);
        return MariaDbCatalog.read(session);
    }

    @Override
    public Set<String> describe(Session session) {
        return MariaDbDescription.of(session);
    }

    @Override
    public boolean hasTriggers(Collection<Table> tables) {
        return !triggers.on(tables).isEmpty();
    }

    @Override
    public List<String> otherDatabases(Session session) {
        return session
                .strings("select schema_name from information_schema.schemata where schema_name <> database()")
                .stream()
                .filter(name -> !SYSTEM_DATABASES.contains(name))
                .toList();
    }

    @Override
    public Counters counters(Session session, Schema schema) {
        return new MariaDbCounters(session, schema);
    }

    @Override
    public Kind kind(ResultSetMetaData columns, int column) throws SQLException {
        return MariaDbValues.kind(columns, column);
    }

    @Override
    public @Nullable Object read(ResultSet rows, int column, Kind kind) throws SQLException {
        return MariaDbValues.read(rows, column, kind);
    }

    @Override
    public void bind(PreparedStatement statement, int index, Kind kind, @Nullable Object value) throws SQLException {
        Object utc = value instanceof OffsetDateTime time
                ? time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()
                : value;
        Dialect.super.bind(
                statement, index, kind, utc instanceof Temporal || utc instanceof UUID ? Values.text(utc) : utc);
    }

    @Override
    public String insertInto(Table table, List<Column> columns) {
        return "insert into " + table.sql() + " (" + Column.list("", columns) + ")";
    }

    @Override
    public void runScriptStatement(Session session, ScriptStatement statement, ScriptReader reader) {
        MariaDbScripts.run(session, statement);
    }

    /** GFT's session never checks foreign keys. */
    @Override
    public boolean withoutForeignKeys(
            Session session,
            Schema schema,
            Collection<Table> tables,
            boolean silently,
            Journal journal,
            Runnable work) {
        return triggers.without(session, silently ? tables : List.of(), journal, () -> session.transaction(work));
    }

    @Override
    public boolean silencesTriggers() {
        return true;
    }

    @Override
    public Tracker track(Session session, Schema schema, Counters counters) {
        triggers.checkRecreatable(session);
        if (session.string("select version()").contains("MariaDB")) {
            try {
                return new MariaDbTracker(session, schema, (MariaDbCounters) counters, storage + "gft_log");
            } catch (SqlFailure e) {
                if (e.code() != MariaDbTracker.BARRED_BY_BINARY_LOG) {
                    throw e;
                }
                Console.notice("The server keeps a binary log and lets this user create no triggers, so each restore"
                        + " compares all tables. With log_bin_trust_function_creators on, restores are faster.");
            }
        }
        return Dialect.super.track(session, schema, counters);
    }

    @Override
    public void untrack(Session session) {
        session.strings(
                        "select trigger_name from information_schema.triggers where trigger_schema = database() and trigger_name rlike '"
                                + MariaDbTracker.NAMES + "'")
                .forEach(trigger -> session.execute("drop trigger " + trigger));
        session.execute("drop table if exists " + storage + "gft_log");
    }

    /** A database beside the application's; for a user who may not create one, the application's own. */
    @Override
    public String openStorage(Session session) {
        String beside = quote(session.string("select database()") + "_gft");
        storage = session.attempt("create database if not exists " + beside) ? beside + "." : "";
        return storage;
    }

    @Override
    public void dropStorage(Session session) {
        String database = session.string("select database()") + (storage.isEmpty() ? "" : "_gft");
        List<String> tables =
                session.strings("select table_name from information_schema.tables where table_schema = ?", database);
        List<String> own = tables.stream()
                .filter(table -> table.matches(SchemaBuilder.OWN_TABLE))
                .toList();
        if (!storage.isEmpty() && own.size() == tables.size()) {
            session.execute("drop database " + quote(database));
        } else {
            own.forEach(table -> session.execute("drop table " + storage + table));
        }
    }

    @Override
    public void createCopy(Session session, Table table, String copy, boolean durable) {
        String key = MariaDbTracker.keyed(table) ? " (primary key (" + Column.list("", table.key()) + "))" : "";
        session.execute("create table " + copy + key + " engine = InnoDB select " + Column.list("", table.columns())
                + " from " + table.sql());
    }

    @Override
    public String defaultValues() {
        return "() values ()";
    }

    @Override
    public Map<String, String> checks(Session session, Table table) {
        if (!session.string("select version()").contains("MariaDB")) {
            return Dialect.super.checks(session, table);
        }
        Map<String, String> checks = new TreeMap<>();
        session.each(
                "select constraint_name, check_clause from information_schema.check_constraints where constraint_schema = database() and table_name = ?",
                row -> checks.put(row.getString(1), row.getString(2)),
                table.name());
        return checks;
    }

    @Override
    public AutoCloseable beginReadOnly(Session session) {
        // At the other levels the server ignores the request for a snapshot.
        session.execute("set transaction isolation level repeatable read");
        session.execute("start transaction read only, with consistent snapshot");
        return () -> {};
    }

    /** A query would fix the snapshot of the application's transaction, so another connection reads its uncommitted rows. */
    @Override
    public void peek(Connection application, Session.Work<Connection> apart, Session.Handler<Connection> queries)
            throws SQLException {
        try (Connection connection = apart.run()) {
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_UNCOMMITTED);
            queries.accept(connection);
        }
    }
}
