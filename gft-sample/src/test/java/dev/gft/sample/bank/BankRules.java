package dev.gft.sample.bank;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.spy;

import dev.gft.From;
import dev.gft.Instances;
import dev.gft.junit.GeneralizedTest;
import dev.gft.junit.InitialState;
import dev.gft.junit.Invariants;
import dev.gft.junit.TestRepository;
import dev.gft.sample.Faults;
import java.math.BigDecimal;
import java.math.RoundingMode;

@InitialState("bank/schema.sql")
@Invariants("bank/invariants.sql")
abstract class BankRules extends TestRepository {
    static final int YEAR = 2031;

    record Account(long id, long ownerId, String kind, String currency, BigDecimal balance) {}

    record Person(long id, int birthYear) {}

    Bank bank() {
        Bank bank = new Bank(dataSource());
        if (Faults.INTEREST_ON_ALL_CURRENCIES.isInjected()) {
            bank = spy(bank);
            doReturn("kind = 'SAVINGS'").when(bank).earningInterest();
        }
        return bank;
    }

    @GeneralizedTest
    void onlySavingsInFrancsEarnInterest(
            @From(where = "kind = 'SAVINGS' and currency = 'CHF'") Instances<Account> savings) {
        savings.batch(bank()::yearEnd)
                .changesNoOtherRow()
                .checkEach((before, after) -> assertEquals(
                        before.balance().multiply(new BigDecimal("1.0075")).setScale(2, RoundingMode.HALF_UP),
                        after.balance().setScale(2, RoundingMode.HALF_UP)));
    }

    @GeneralizedTest
    void theYoungTheRetiringAndTheRichGetAPresent(Person person, Instances<Account> accounts) {
        bank().orderPresents(YEAR);

        int age = YEAR - person.birthYear();
        boolean rich = accounts.stream()
                .anyMatch(account -> account.ownerId() == person.id()
                        && account.balance().compareTo(BigDecimal.valueOf(19_999)) > 0);
        assertEquals(
                age == 18 || age == 65 || rich ? 1 : 0,
                sql().value(Integer.class, "select count(*) from present where person_id = ?", person.id()));
    }
}
