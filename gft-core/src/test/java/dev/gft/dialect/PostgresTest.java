package dev.gft.dialect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gft.internal.dialect.Dialect;
import dev.gft.internal.dialect.postgresql.PostgresDialect;
import dev.gft.internal.jdbc.Session;
import dev.gft.testing.AppDatabase;
import dev.gft.testing.Db;
import dev.gft.testing.WithFiles;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresTest extends WithFiles {
    private static long version() {
        try (Session session = new Session(Session.unchecked(() -> DriverManager.getConnection(Db.POSTGRESQL.url())))) {
            return session.number("show server_version_num") / 10_000;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "text collate \"C\""})
    void eachPartOfAKeyKeepsItsOwnCollation(String second) {
        write("schema.sql", """
                create collation any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
                create table t (a text collate any_case, b %s, primary key (a, b));
                insert into t values ('a', 'b');
                """.formatted(second));
        Db.POSTGRESQL.scenario(location()).run(context -> {
            context.sql().update("update t set b = 'B'");
            context.reset();
            assertThat(rows(context, "select * from t")).containsExactly("a|b");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"date", "timestamp", "timestamptz"})
    void aKeyIsFoundWhateverTheWritersDateStyle(String type) {
        assumeTrue(version() >= 14, "older servers tell the driver of the function's setting, which it refuses");
        write("schema.sql", """
                create table t (day %s primary key);
                insert into t values ('2031-04-05'), ('infinity'), ('0044-03-01 BC');
                create function wipe() returns void language sql set datestyle = 'SQL, DMY' as 'delete from t';
                """.formatted(type));
        Db.POSTGRESQL.scenario(location()).run(context -> {
            rows(context, "select wipe()");
            context.reset();
            assertThat(rows(context, "select count(*) from t")).containsExactly("3");
        });
    }
}
