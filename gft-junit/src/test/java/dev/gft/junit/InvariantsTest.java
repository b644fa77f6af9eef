package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.Instances;
import dev.gft.ScenarioFactory;
import dev.gft.standalone.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvariantsTest {
    @Invariants("bank/invariants.sql")
    static class Broken extends Bank.Mixed {
        @GeneralizedTest
        void booksOnNeighbour(Account account) {
            assertEquals(1, sql().update("insert into booking (account_id) values (?)", account.id() + 1));
        }

        @GeneralizedTest
        void withdraws(Instances<Account> accounts) {
            accounts.checkEach(
                    account -> sql().update("update account set balance = balance - 100 where id = ?", account.id()));
        }

        @Test
        void readsOnly() {
            assertEquals(3, count("account"));
        }
    }

    @Test
    void aTestThatBreaksOneFailsWithTheOffendingRows() {
        Ran ran = Ran.classes(Broken.class);

        assertThat(ran.passed).containsExactlyInAnyOrder("Account 2", "readsOnly()");
        assertThat(ran.messages())
                .hasSize(3)
                .anySatisfy(message -> assertThat(message)
                        .contains(
                                "Account[id=3",
                                "The invariant \"every booking has an account\" does not hold (bank/invariants.sql:1). These rows break it:\n    id=1, account_id=4",
                                "+ booking("))
                .anySatisfy(message -> assertThat(message)
                        .contains("1 of 3 instances", "1 x invariant \"no account is deep in debt\""));
    }

    @Invariants("bank/invariants.sql")
    @Factory(FaultyState.Debtor.class)
    static class FaultyState extends Bank {
        static class Debtor extends ScenarioFactory {
            @Override
            public void build(ExecutionContext context) {
                context.sql().update("insert into account (kind, balance) values ('x', -500)");
            }
        }

        @Test
        void first() {
            assertEquals(1, count("account"));
        }

        @Test
        void second() {
            assertEquals(1, count("account"));
        }
    }

    @Test
    void aViolationAfterLoadingIsTheStatesFault() {
        Ran ran = Ran.classes(FaultyState.class);

        assertThat(ran.passed).isEmpty();
        assertThat(ran.messages())
                .hasSize(2)
                .allSatisfy(message -> assertThat(message).contains("is at fault, not the service", "deep in debt"));
    }

    static class InJava extends Bank.Mixed {
        @Invariant("owners have names")
        List<Integer> nameless() {
            return sql().list(Integer.class, "select id from owner where name is null");
        }

        @Invariant
        boolean someAccountRemains() {
            return count("account") > 0;
        }

        @Test
        void forgetsNames() {
            assertEquals(2, sql().update("update owner set name = null"));
        }

        @Test
        void closesAll() {
            assertEquals(3, sql().update("delete from account"));
        }
    }

    @Test
    void javaInvariantsFailByTheirResult() {
        assertThat(String.join("\n", Ran.classes(InJava.class).messages()))
                .contains(
                        "\"owners have names\" does not hold. These break it: 1, 2",
                        "\"someAccountRemains\" does not hold.");
    }

    static class Writing extends Bank.Mixed {
        @Invariant
        void tidiesUp() {
            sql().update("delete from account");
        }

        @Test
        void anything() {
            assertEquals(3, count("account"));
        }
    }

    static class FalseAtOnce extends Bank {
        @Invariant
        boolean hasAccounts() {
            return count("account") > 0;
        }

        @Test
        void anything() {
            assertEquals(0, count("account"));
        }
    }

    static class FalseAfterSetUp extends FalseAtOnce {
        @BeforeEach
        void setUp() {
            sql().update("delete from owner");
        }
    }

    @Test
    void aSetUpThatWroteSharesTheBlame() {
        assertThat(Ran.classes(FalseAfterSetUp.class).message())
                .contains("scenario FalseAfterSetUp, with what the test's set-up wrote, is at fault");
    }

    @Test
    void theFilesOfAPlainScenarioAddUp(@TempDir Path folder) throws IOException {
        Scenario scenario = Scenario.of("bank/schema.sql")
                .withInvariants("file:" + Files.writeString(folder.resolve("i.sql"), "-- invariant: never\nselect 1"))
                .withInvariants("bank/invariants.sql");

        assertThatThrownBy(() -> scenario.run(context -> {})).hasMessageContaining("\"never\" does not hold");
    }

    @Test
    void aJavaInvariantMayNotWriteAndIsCheckedOnTheInitialState() {
        assertThat(Ran.classes(Writing.class).message()).contains("\"tidiesUp\" wrote to the database");
        assertThat(Ran.classes(FalseAtOnce.class).message()).contains("is at fault, not the service");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            select 1|i.sql:1: This query has no name
            -- invariant: a~select 1 where false;~select 2|i.sql:3: This query has no name
            -- invariant: a~delete from owner|is not followed by a query
            -- invariant: a~-- invariant: b~select 1|i.sql:1: The invariant "a" is not followed by a query
            -- invariant: a~select 1 where false~-- invariant: a~select 1|Another invariant is named "a"
            -- nothing|has no invariant
            -- invariant: a~select * from nowhere|i.sql:1: The database refused the query "a"
            """)
    void aWrongFileIsRefused(String text, String message, @TempDir Path folder) throws IOException {
        Scenario scenario = Scenario.of("bank/schema.sql")
                .withInvariants("file:" + Files.writeString(folder.resolve("i.sql"), text.replace('~', '\n')));

        assertThatThrownBy(() -> scenario.run(context -> {})).hasMessageContaining(message);
    }

    @Test
    void aQueryThatWritesChangesNothing(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("i.sql"), "-- invariant: sly\nselect * from old table (delete from owner) where id < 0");

        Scenario.of("bank/schema.sql", "bank/owners")
                .withInvariants("file:" + file)
                .run(context -> assertEquals(2, context.sql().value(Integer.class, "select count(*) from owner")));
    }

    @Invariants("bank/invariants.sql")
    static class Hiding extends Bank.Mixed {
        @Test
        void resets() {
            assertEquals(3, sql().update("update account set balance = -500"));
            context().reset();
        }

        @TestFactory
        Stream<DynamicTest> dynamic() {
            return Stream.of(0, -500, 1)
                    .map(balance -> DynamicTest.dynamicTest(
                            "to " + balance,
                            () -> assertEquals(
                                    1, sql().update("update account set balance = ? where balance = 5", balance))));
        }

        @GeneralizedTest
        void looksAway(Instances<Account> accounts) {
            assertEquals(3, count("account"));
        }
    }

    @Test
    void neitherAResetNorADynamicTestHidesAViolation() {
        Ran ran = Ran.classes(Hiding.class);

        assertThat(ran.messages()).hasSize(2).allMatch(message -> message.contains("deep in debt"));
        assertThat(ran.passed).contains("to 0", "to 1");
        assertThat(ran.out).contains("Hiding.looksAway never looks at its Instances", "0 instances checked");
    }

    @Invariants("bank/invariants.sql")
    static class Tidy extends Bank.Mixed {
        @AfterEach
        void cleansUp() {
            sql().update("update account set balance = 0");
        }

        @Test
        void overdraws() {
            assertEquals(3, sql().update("update account set balance = -500"));
        }
    }

    @Test
    void aCleanUpHidesNoViolation() {
        assertThat(Ran.classes(Tidy.class).message()).contains("overdraws failed", "deep in debt", "-> -500");
    }
}
