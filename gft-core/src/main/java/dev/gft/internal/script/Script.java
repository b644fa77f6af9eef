package dev.gft.internal.script;

import dev.gft.GftException;
import dev.gft.internal.file.Encodings;
import dev.gft.internal.file.Options;
import dev.gft.internal.file.Source;
import dev.gft.internal.support.Console;
import dev.gft.internal.support.Text;
import java.io.IOException;
import java.io.Reader;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An SQL script that has been read through once, so that what is wrong with it shows before any of it runs. */
public final class Script {
    private static final int SURVEYED_LENGTH = 2000;
    private static final String NAME = "(\"[^\"]+\"|`[^`]+`|\\[[^]]+]|[^\\s;*]+)";
    private static final Pattern USE =
            Pattern.compile("(?is)(?:\\\\c(?:onnect)?|\\\\u|use)\\s*(?:-reuse-previous=\\w+\\s+)?" + NAME + ".*");
    private static final Pattern DATABASE = Pattern.compile(
            "(?is).*?\\b(?:database|schema)\\s+(?:/\\*M?!\\d+\\s*)?(?:if\\s+(?:not\\s+)?exists\\s*)?(?:\\*/\\s*)?"
                    + NAME + ".*");
    private static final Pattern CONNECT = Pattern.compile("(?s)\\\\(c|connect|u)\\s.*");
    private static final Pattern HARMLESS_COMMAND =
            Pattern.compile("(?s)\\\\(restrict|unrestrict|echo|qecho|encoding|timing|pset|set ON_ERROR_STOP)\\b.*");

    /** Runs one statement; the reader gives the rows of a COPY. */
    public interface Runner {
        void run(ScriptStatement statement, ScriptReader reader) throws IOException;
    }

    private final Source source;
    private final Syntax syntax;
    private final Encodings.@Nullable TextFile file;
    private final Map<String, Long> databases = new LinkedHashMap<>();
    private final Map<String, Long> qualifiers = new LinkedHashMap<>();
    private long firstSchemaChange;
    private boolean controlsTransactions;
    private boolean writesRows;
    private boolean createsSequences;

    public Script(Source source, Syntax syntax) {
        this.source = source;
        this.syntax = syntax;
        try {
            file = syntax == Syntax.MARIADB && DumpBytes.isUtf8Dump(source)
                    ? null
                    : Encodings.detect(source, Options.beside(source).encoding());
        } catch (IOException e) {
            throw source.unreadable(e);
        }
        read(SURVEYED_LENGTH, (statement, reader) -> survey(statement));
        if (databases.size() > 1) {
            throw new GftException(source.at(List.copyOf(databases.values()).get(1))
                    + ": The script uses more than one database (" + String.join(", ", databases.keySet())
                    + "), but a scenario has one. Split it, and load the part that the tests need.");
        }
    }

    public Source source() {
        return source;
    }

    /** The line of the first statement that may change the schema, or 0. */
    public long firstSchemaChange() {
        return firstSchemaChange;
    }

    public boolean writesRows() {
        return writesRows;
    }

    public boolean controlsTransactions() {
        return controlsTransactions;
    }

    /** Refuses a script that names tables of one of these databases, which are not the scenario's. */
    public void refuseTablesOf(Collection<String> otherDatabases) {
        qualifiers.forEach((database, line) -> {
            if (otherDatabases.contains(database) && !databases.containsKey(database)) {
                throw new GftException(source.at(line) + ": The script names a table of the database " + database
                        + ", which is not the scenario's. Remove the qualifier, or start the script with USE "
                        + database + ".");
            }
        });
    }

    /** Gives every statement that is meant for the scenario's database to the runner. */
    public void run(Runner runner) {
        databases
                .keySet()
                .forEach(
                        database -> Console.notice(
                                source.name() + " creates or selects the database " + database
                                        + ". Those statements are left out, with any collation that they give, and the rest loads into the scenario's database."));
        read(Integer.MAX_VALUE, (statement, reader) -> {
            if (!isAboutDatabase(statement) && !statement.head().equals("\\")) {
                runner.run(unqualified(statement), reader);
            }
        });
    }

    private void survey(ScriptStatement statement) {
        if (isAboutDatabase(statement)) {
            Matcher name = (statement.head().matches("\\\\|USE .*") ? USE : DATABASE).matcher(statement.sql());
            if (name.matches() && !statement.head().matches("ALTER DATABASE (DEFAULT|CHARACTER|COLLATE) .*")) {
                String database =
                        name.group(1).replaceAll("^[\"`\\[]|[\"`\\]]$", "").replaceFirst("^dbname='(.*)'$", "$1");
                if (databases.keySet().stream().noneMatch(database::equalsIgnoreCase)
                        && !database.matches("postgres|template1")) {
                    databases.put(database, statement.line());
                }
            }
        } else if (statement.head().equals("\\")) {
            if (!HARMLESS_COMMAND.matcher(statement.sql()).matches()) {
                throw new GftException(
                        source.at(statement.line()) + ": " + Text.quote(statement.sql())
                                + " is a command of the database's own client, which GFT does not run. Write it as SQL, or add the file that it reads to the initial state.");
            }
        } else {
            firstSchemaChange =
                    firstSchemaChange == 0 && statement.changesSchema() ? statement.line() : firstSchemaChange;
            controlsTransactions |= statement.controlsTransactions();
            writesRows |=
                    statement.head().matches("(INSERT|MERGE|REPLACE|COPY|WITH|CALL|DO|CREATE TABLE .* SELECT) .*");
            createsSequences |= statement.head().matches("CREATE( OR REPLACE)? SEQUENCE .*");
            statement.qualifiers().stream()
                    .filter(qualifier -> !isOwnSequence(qualifier))
                    .forEach(qualifier -> qualifiers.putIfAbsent(qualifier.database(), statement.line()));
        }
    }

    /** mariadb-dump creates a sequence by its bare name, but names the dumped database wherever it is used. */
    private boolean isOwnSequence(ScriptStatement.Qualifier qualifier) {
        return createsSequences && qualifier.ofSequence();
    }

    private boolean isAboutDatabase(ScriptStatement statement) {
        String head = statement.head();
        return head.matches("(CREATE( OR REPLACE)?|DROP|ALTER|COMMENT ON|(GRANT|REVOKE) .* ON) DATABASE .*|USE .*")
                || (syntax == Syntax.MARIADB && head.matches("(CREATE( OR REPLACE)?|DROP|ALTER) SCHEMA .*"))
                || (head.equals("\\") && CONNECT.matcher(statement.sql()).matches());
    }

    private ScriptStatement unqualified(ScriptStatement statement) {
        if (statement.qualifiers().isEmpty()) {
            return statement;
        }
        StringBuilder sql = new StringBuilder();
        int copied = 0;
        for (ScriptStatement.Qualifier qualifier : statement.qualifiers()) {
            if (databases.containsKey(qualifier.database()) || isOwnSequence(qualifier)) {
                sql.append(statement.sql(), copied, qualifier.start());
                copied = qualifier.end();
            }
        }
        return new ScriptStatement(
                statement.line(), sql + statement.sql().substring(copied), statement.head(), List.of());
    }

    private void read(int kept, Runner runner) {
        try (Reader text = file == null ? new DumpBytes(source.open()) : file.open()) {
            ScriptReader reader = new ScriptReader(source, text, syntax, kept);
            for (ScriptStatement statement = reader.next(); statement != null; statement = reader.next()) {
                runner.run(statement, reader);
            }
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }
}
