package dev.gft.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gft.testing.Db;
import dev.gft.testing.WithFiles;
import org.junit.jupiter.api.Test;

class H2Test extends WithFiles {
    @Test
    void aTruncatedTableWithoutAKeyComesBack() {
        write("schema.sql", "create table t (v int); insert into t values 1, 1;");
        Db.H2.scenario(location()).run(context -> {
            context.sql().update("truncate table t");
            context.reset();
            assertThat(rows(context, "select v from t")).containsExactly("1", "1");
        });
    }
}
