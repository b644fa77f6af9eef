package dev.gft.junit;

import java.math.BigDecimal;
import java.time.LocalDate;

/** The base of most fixtures. */
@InitialState({"bank/schema.sql", "bank/owners"})
abstract class Bank extends TestRepository {
    enum Kind {
        SAVINGS,
        CHECKING
    }

    record Account(int id, Kind kind, BigDecimal balance) {}

    record Owner(long id, String name, LocalDate born) {}

    long count(String table) {
        return sql().value(Long.class, "select count(*) from " + table);
    }

    /** Three accounts: 2, 3 and 10. */
    @InitialState("bank/states/mixed")
    abstract static class Mixed extends Bank {}
}
