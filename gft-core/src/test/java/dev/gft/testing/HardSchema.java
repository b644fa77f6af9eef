package dev.gft.testing;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** A schema with all that makes a restore or a dump hard, in each database's spelling. */
public final class HardSchema {
    public static final String[] TABLES = {"ship", "sailor", "audit", "berth", "tag", "note", "node"};

    private HardSchema() {}

    public static String of(Db db) {
        String cycle = "foreign key (captain) references sailor (id) on delete set null";
        String tables = """
                create table ship (id $ID, name varchar(40) not null unique, captain int%s);
                create table sailor (id $ID, name varchar(40), ship int, photo $BLOB, story $CLOB, pay int, twice int generated always as (pay * 2) $STORED,
                  foreign key (ship) references ship (id) on delete cascade on update cascade);
                create table audit (id $ID, what varchar(40));
                create table berth (sailor int, deck varchar(9), since $TIMESTAMP, primary key (sailor, deck),
                  foreign key (sailor) references sailor (id) on delete cascade on update cascade);
                create table tag (name varchar(20) primary key, weight int unique);
                create table note (body varchar(20), weight double precision);
                create table node (id int primary key, parent int, foreign key (parent) references node (id) on delete cascade);
                create view crew as select s.id, s.name, p.name as ship from sailor s join ship p on p.id = s.ship;
                """.formatted(db == Db.SQLITE ? ", " + cycle : "");
        return db.sql(tables + (db == Db.SQLITE ? "" : "alter table ship add constraint has_captain " + cycle + ";\n"))
                + triggers(db) + """
                insert into ship (id, name) values (1, 'Ash'), (2, 'Fir'), (3, 'Oak');
                insert into sailor (id, name, ship, story, pay) values (1, 'Ann', 1, 'long', 1), (2, 'Bo', 1, null, 2), (3, 'Cy', 2, '', 3), (4, 'Di', 3, 'x', 4);
                update ship set captain = 1 where id = 1;
                insert into berth values (1, 'a', '2031-04-05 10:00:00.123456'), (1, 'b', null), (3, 'a', null);
                insert into tag values ('t1', 1), ('t2', 2), ('t3', 3);
                insert into note values ('same', 0.1), ('same', 0.1), (null, null);
                insert into node values (1, null), (2, 1), (3, 2), (4, 2), (5, null);
                """;
    }

    private static String triggers(Db db) {
        if (db.isPostgres()) {
            return """
                    create function noted() returns trigger language plpgsql as $f$ begin insert into audit (what) values (tg_op); return null; end $f$;
                    create function one() returns int language sql begin atomic select 1; end;
                    create trigger hired after insert on sailor for each row execute function noted();
                    create trigger fired after delete on sailor for each row execute function noted();
                    alter table sailor enable always trigger fired;
                    """;
        }
        String body = " on sailor for each row begin insert into audit (what) values ('a;b'); end;\n";
        if (db == Db.H2) {
            return "create trigger hired after insert, delete on sailor for each row call '" + Auditor.class.getName()
                    + "';\n";
        }
        return db == Db.HSQLDB
                ? ""
                : "create trigger hired after insert" + body + "create trigger fired after delete" + body
                        + (db.isMaria()
                                ? "create function one() returns int deterministic begin return 1; end;\n"
                                : "");
    }

    /** The application's trigger on H2. */
    public static final class Auditor implements org.h2.api.Trigger {
        @Override
        public void fire(Connection connection, Object[] before, Object[] after) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute("insert into audit (what) values ('h2')");
            }
        }
    }
}
