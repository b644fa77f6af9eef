package dev.gft.sample.bank;

import dev.gft.sample.Database;
import java.util.List;
import javax.sql.DataSource;

/** Two batch jobs over all accounts. */
public class Bank {
    private final Database database;

    public Bank(DataSource dataSource) {
        database = new Database(dataSource);
    }

    /** Pays 0.75% on savings accounts in Swiss francs, to the nearest cent. */
    public void yearEnd() {
        database.transaction(t -> t.update(
                "update account set balance = balance + round(balance * 0.0075, 2) where " + earningInterest()));
    }

    protected String earningInterest() {
        return "kind = 'SAVINGS' and currency = 'CHF'";
    }

    /** Orders a present for each customer who turns 18 or 65 in this year, or holds more than 19,999 in an account. */
    public void orderPresents(int year) {
        database.transaction(t -> {
            List<Long> customers = t.query(
                    "select distinct p.id from person p left join account a on p.id = a.owner_id"
                            + " where ? - p.birth_year = 18 or ? - p.birth_year = 65 or a.balance > 19999",
                    row -> row.getLong(1),
                    year,
                    year);
            for (long customer : customers) {
                t.update("insert into present (person_id, given_in) values (?, ?)", customer, year);
            }
            return customers;
        });
    }
}
