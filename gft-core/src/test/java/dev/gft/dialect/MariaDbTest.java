package dev.gft.dialect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.standalone.Scenario;
import dev.gft.testing.AppDatabase;
import dev.gft.testing.Db;
import dev.gft.testing.WithFiles;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class MariaDbTest extends WithFiles {
    private void assertUndone(String schema, String query, String... rounds) {
        write("schema.sql", schema);
        Db.MARIADB.scenario(location()).run(context -> {
            List<String> initial = rows(context, query);
            for (String round : rounds) {
                context.reset();
                List.of(round.split(";")).forEach(context.sql()::update);
                context.reset();
                assertEquals(initial, rows(context, query), round);
            }
        });
    }

    /** The user has all rights on the database and none on the server. The database must end as it was found. */
    private void attachAsPlainUser(String schema, Consumer<Scenario> use) throws Exception {
        try (AppDatabase app = new AppDatabase(Db.MARIADB, folder, "gft_test", schema)) {
            Db.execute(app.url, "create user " + app.name + " identified by 'plain'");
            try {
                Db.execute(app.url, "grant all on " + app.name + ".* to " + app.name);
                List<String> found = app.everything(folder);
                use.accept(AppDatabase.attached(app.url.replaceFirst("\\?.*", "?user=" + app.name + "&password=plain")));
                assertEquals(found, app.everything(folder));
            } finally {
                Db.execute(app.url, "drop user " + app.name);
            }
        }
    }

    @Test
    void aTriggerThatTheUserCouldNotCreateAgainIsNeverDropped() throws Exception {
        attachAsPlainUser(
                "create table t (id int primary key); create trigger doubles before insert on t for each row set new.id = 2 * new.id;",
                scenario -> assertThatThrownBy(
                                () -> scenario.run(context -> context.sql().update("insert into t values (1)")))
                        .hasMessageContainingAll("trigger doubles", "SUPER"));
    }

    @Test
    void aPlainUserGetsRestoresWithOrWithoutABinaryLog() throws Exception {
        attachAsPlainUser(
                "create table t (id int auto_increment primary key); insert into t values (1);",
                scenario -> scenario.run(context -> {
                    context.sql().update("insert into t values (2)");
                    context.reset();
                    assertEquals(List.of("1"), rows(context, "select id from t"));
                }));
    }
}
