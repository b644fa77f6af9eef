package dev.gft.internal.dialect.postgresql;

import dev.gft.internal.jdbc.Session;
import java.util.List;

/** Notes a session's settings, to put them back later. */
final class PostgresSettings {
    /**
     * pg_settings leaves out the roles, which RESET ALL keeps, and custom settings, which it clears. Nothing lists the
     * latter, so their names are taken from the parts of the schema that read them.
     */
    private static final String RESTORING = """
            with code(source) as (
              select concat(qual, with_check) from pg_policies
              union all select prosrc from pg_proc where oid >= 16384
              union all select pg_get_expr(adbin, adrelid) from pg_attrdef
              union all select pg_get_ruledef(oid) from pg_rewrite where oid >= 16384),
            names(step, name) as (
              values (1, 'session_authorization'), (3, 'role')
              union select 2, name from pg_settings where source = 'session'
              union select 2, found[1] from code, regexp_matches(source, 'current_setting *[(] *''([^'']+[.][^'']+)', 'gi') found)
            select format('select set_config(%L, %L, false)', name, current_setting(name, true)) from names
            where current_setting(name, true) is not null order by step
            """;

    private PostgresSettings() {}

    static AutoCloseable keep(Session session) {
        List<String> statements = session.strings(RESTORING);
        return () -> {
            session.execute("reset all");
            statements.forEach(session::attempt);
        };
    }
}
