package dev.gft.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.ScenarioFactory;
import dev.gft.generate.RandomRows;
import dev.gft.testing.Db;
import dev.gft.testing.OnMainDbs;
import dev.gft.testing.WithFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

class ExportTest extends WithFiles {
    static final class Generating extends ScenarioFactory {
        @Override
        public void build(ExecutionContext context) {
            RandomRows.perTable(150).addTo(context);
        }
    }

    @OnMainDbs
    void loadingAnExportGivesTheSameRowsForEveryType(Db db) {
        String special = switch (db) {
            case POSTGRESQL -> "e wood, j jsonb, a text[]";
            case H2 -> "e enum('ash', 'fir'), j json, a varchar(9) array";
            case MARIADB -> "e enum('ash', 'fir'), j json, a text";
            default -> "e text, j json, a text";
        };
        String schema = write(
                "s.sql",
                db.sql((db == Db.POSTGRESQL ? "create type wood as enum ('ash', 'fir');" : "")
                        + "create table t (id int primary key, txt varchar(12), c char(3), big bigint, d decimal(6,3), f double precision, r real, b boolean, due date, tm time, ts $TIMESTAMP, z $ZONED,"
                        + " u uuid, bin $BLOB, story $CLOB, " + special + "); create table single (txt varchar(2));"));
        for (int seed = 1; seed <= 2; seed++) {
            Path target = folder.resolve("export" + seed);
            List<String> original = new ArrayList<>();
            db.scenario(schema)
                    .withFactory(Generating.class)
                    .withSetting("gft.rowSeed", "" + seed)
                    .run(context -> {
                        List<String> awkward =
                                List.of("NULL", "null", "\\N", "", " ", "sep=;", "[now]", "\uFEFFa", "#", "1.234");
                        awkward.forEach(text -> context.sql()
                                .update(
                                        "update t set txt = ?, d = 1.234, f = 1e-7, r = 0.1 where id = ?",
                                        text,
                                        awkward.indexOf(text) + 1));
                        context.sql()
                                .update(
                                        "update t set a = ?, ts = '2031-04-05 10:00:00.123456' where id = 1",
                                        db.isMaria() || db == Db.SQLITE
                                                ? "{}"
                                                : Arrays.asList("a,b", null, "\"", "NULL", ""));
                        if (db == Db.POSTGRESQL) {
                            context.sql()
                                    .update(
                                            "update t set due = 'infinity', ts = '-infinity', z = 'infinity' where id = 2");
                        }
                        assertEquals(
                                Map.of("t", 150, "single", 150),
                                Export.of("select * from t", "select * from single")
                                        .write(context.dataSource(), target));
                        original.addAll(Db.dump(context.dataSource(), "t", "single"));
                    });
            db.scenario(schema, "file:" + target).run(context -> {
                assertEquals(original, Db.dump(context.dataSource(), "t", "single"));
                context.assertState("file:" + target);
            });
        }
    }

    @OnMainDbs
    void whatTheRowsReferToComesAlongAndMasksAreConsistent(Db db) {
        String schema = write(
                "s.sql",
                "create table person (mail varchar(30) primary key, name varchar(9), boss varchar(30), foreign key (boss) references person (mail));"
                        + "create table letter (id int primary key, sender varchar(30), signed varchar(9), foreign key (sender) references person (mail));");
        String rows = write(
                "r.sql",
                "insert into person values ('top@x.org', 'Tom', null), ('ann@x.org', 'Ann', 'top@x.org'), ('other@x.org', 'Oz', null);"
                        + "insert into letter values (1, 'ann@x.org', 'Ann'), (2, 'other@x.org', 'Oz')");
        db.scenario(schema, rows)
                .run(context -> assertEquals(
                        Map.of("letter", 1, "person", 2),
                        Export.of("select l.id from letter l where id = 1")
                                .withMasked("person.mail", "person.name", "letter.signed")
                                .write(context.dataSource(), folder.resolve("out"))));

        db.scenario(schema, location("out")).run(context -> {
            assertEquals(
                    List.of("1"),
                    rows(
                            context,
                            "select count(*) from letter l join person p on p.mail = l.sender and p.name = l.signed join person b on b.mail = p.boss"));
            assertThat(rows(context, "select mail, name from person"))
                    .allMatch(row -> row.matches("[a-z]{3}@[a-z]\\.[a-z]{3}\\|[A-Z][a-z]{2}"))
                    .noneMatch(row -> row.contains("ann@x.org") || row.contains("Tom"));
        });
    }

    @OnMainDbs
    void itNeitherWritesToTheDatabaseNorOverwritesUnasked(Db db) {
        db.scenario(write("s.sql", "create table t (id int primary key, a int); insert into t values (1, 2)"))
                .run(context -> {
                    Path out = Path.of(write("out/t.csv", "mine").substring("file:".length()))
                            .getParent();
                    assertThatThrownBy(() -> Export.of("select * from t").write(context.dataSource(), out))
                            .hasMessageContaining("already has t.csv, so nothing was written");
                    assertThat(out.resolve("t.csv")).hasContent("mine");
                    assertThat(out.resolve("gft.properties")).doesNotExist();
                    Export.of("select * from t").withOverwrite().write(context.dataSource(), out);
                    assertThat(out.resolve("t.csv")).hasContent("id,a\n1,2");

                    Map.of(
                                    "delete from t",
                                    "one SELECT",
                                    "select * from t; delete from t",
                                    "one SELECT",
                                    "select a from t",
                                    "must select id",
                                    "select * from t where a = 0",
                                    "selects no row",
                                    "select 1",
                                    "belongs to no table")
                            .forEach((query, message) -> assertThatThrownBy(
                                            () -> Export.of(query).write(context.dataSource(), out))
                                    .hasMessageContaining(message));
                    if (db == Db.POSTGRESQL) {
                        assertThatThrownBy(() -> Export.of("with d as (delete from t returning *) select * from d")
                                        .write(context.dataSource(), out))
                                .hasMessageContaining("read-only");
                    }
                    assertEquals(1, context.sql().update("delete from t"));
                });
    }
}
