package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gft.ExecutionContext;
import dev.gft.InstanceTypes;
import dev.gft.Instances;
import dev.gft.Row;
import dev.gft.ScenarioFactory;
import dev.gft.StoreFactory;
import dev.gft.standalone.Scenario;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FactoriesTest {
    record Holding(int id, Bank.Owner owner, BigDecimal balance) {}

    record Portfolio(int id, String name, List<Bank.Account> accounts) {}

    record Rate(int percent) {}

    static class Person {
        long id;
        Optional<LocalDate> born;
        transient String name;

        void setName(String given) {
            name = given + "!";
        }
    }

    static class Family extends ScenarioFactory {
        static final AtomicInteger CREATED = new AtomicInteger();

        Family() {
            CREATED.incrementAndGet();
        }

        @Override
        public void define(InstanceTypes types) {
            types.table(Person.class, "owner");
            types.query(
                    Holding.class,
                    "select a.id, a.balance, o.id as owner_id, o.name as owner_name, o.born from account a join owner o on o.id = a.owner_id");
            types.query(
                    Portfolio.class,
                    "select o.id, o.name, a.id as account_id, a.kind, a.balance from owner o left join account a on a.owner_id = o.id");
            types.query(Duration.class, "select id from owner", row -> Duration.ofDays(row.get("id", Long.class)));
            types.code(Rate.class, context -> List.of(new Rate(10), new Rate(2)), Rate::percent);
        }

        @Override
        public void build(ExecutionContext context) {
            context.sql().update("insert into owner (id, name) values (3, 'Built')");
            context.put(Clock.class, Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
        }

        @Override
        public void prepare(ExecutionContext context) {
            context.put(StringBuilder.class, new StringBuilder());
        }
    }

    @Factory(Family.class)
    static class Defined extends Bank.Mixed {
        @BeforeEach
        void preconditionsAreFresh() {
            assertEquals("x", context().get(StringBuilder.class).append("x").toString());
            assertEquals(Instant.EPOCH, context().get(Clock.class).instant());
            assertThatThrownBy(() -> context().get(String.class))
                    .hasMessageContaining("has no String")
                    .hasMessageContaining("It has: Clock, StringBuilder");
            context().put(String.class, "gone after the test");
        }

        @GeneralizedTest
        void joined(Holding holding) {
            assertEquals(1L, holding.owner().id());
        }

        @GeneralizedTest
        void collected(Portfolio portfolio) {
            assertEquals(3 - portfolio.id(), portfolio.accounts().size());
        }

        @GeneralizedTest
        void bean(Person person) {
            assertTrue(person.name.endsWith("!") && person.born.isPresent() == (person.id == 1) && person.id < 3);
        }

        @GeneralizedTest
        void coded(Rate rate, Duration term) {
            assertThat(term.toDays()).isBetween(1L, 3L);
        }
    }

    @Test
    void instancesComeFromTablesQueriesAndCode() {
        Ran ran = Ran.classes(Defined.class);

        assertThat(ran.passed).hasSize(13).containsSubsequence("Rate 2 and Duration 1", "Rate 10 and Duration 3");
        assertThat(ran.messages())
                .hasSize(2)
                .anySatisfy(message -> assertThat(message)
                        .contains("Holding[id=3, owner=Owner[id=2,", "from bank/states/mixed/account.csv:4"))
                .anySatisfy(message ->
                        assertThat(message).contains("Person[id=3, name=Built, born=NULL]", "from Family.build"));
    }

    @Test
    void eachFactoryClassHasOneInstanceAcrossThreads() {
        assertThat(IntStream.range(0, 200)
                        .parallel()
                        .mapToObj(i -> ScenarioFactory.of(Family.class))
                        .distinct())
                .hasSize(1);
        assertEquals(1, Family.CREATED.get());
    }

    static class Migrating extends ScenarioFactory {
        @Override
        public void migrate(DataSource database) throws SQLException {
            try (Connection connection = database.getConnection()) {
                connection
                        .createStatement()
                        .execute("create table owner (id int primary key, name varchar(20), born date)");
            }
        }
    }

    @Factory(Migrating.class)
    @InitialState("bank/owners")
    static class Migrated extends TestRepository {
        @GeneralizedTest
        void loaded(Bank.Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    @Test
    void javaCanCreateTheSchemaBeforeTheFiles() {
        Ran.classes(Migrated.class).green(2);
    }

    static class InMemory extends StoreFactory {
        static final Map<Integer, BigDecimal> BALANCES = new HashMap<>();

        @Override
        public void clear(ExecutionContext context) {
            BALANCES.clear();
        }

        @Override
        public void load(ExecutionContext context, String table, List<Row> rows) {
            rows.stream()
                    .map(row -> row.as(Bank.Account.class))
                    .forEach(account -> BALANCES.put(account.id(), account.balance()));
        }
    }

    @Factory(InMemory.class)
    @InitialState("bank/states/mixed")
    static class Stored extends TestRepository {
        @GeneralizedTest
        void positive(Bank.Account account) {
            assertEquals(3, InMemory.BALANCES.size());
            assertEquals(1, InMemory.BALANCES.remove(account.id()).signum());
        }

        @GeneralizedTest
        void each(Instances<Bank.Account> accounts) {
            accounts.checkEach(account ->
                    assertEquals(2, InMemory.BALANCES.remove(account.id()) == null ? 0 : InMemory.BALANCES.size()));
        }

        @Test
        void noSql() {
            assertThatThrownBy(() -> sql().update("delete from account"))
                    .hasMessageContaining("InMemory stands for a store without one");
        }
    }

    @Test
    void aStoreWithoutSqlIsFedTheRowsAndReset() {
        Ran ran = Ran.classes(Stored.class);

        assertThat(ran.passed).hasSize(4);
        assertThat(ran.message())
                .contains("Account[id=2, kind=CHECKING, balance=-3]", "from bank/states/mixed/account.csv:3");
    }

    @Factory(Family.class)
    static class Looping extends Bank.Mixed {
        @Invariant
        boolean looksAtIt() {
            return context().get(StringBuilder.class).length() < 9;
        }

        @GeneralizedTest
        void fresh(Instances<Account> accounts) {
            context().get(Clock.class);
            for (int loop = 0; loop < 2; loop++) {
                accounts.checkEach(account -> assertEquals(
                        1, context().get(StringBuilder.class).append("x").length()));
            }
        }

        @GeneralizedTest
        void own(Instances<Account> accounts) {
            context().get(StringBuilder.class);
            context().put(StringBuilder.class, new StringBuilder());
            accounts.checkEach(account -> context().get(StringBuilder.class).append("x"));
            assertEquals("xxx", context().get(StringBuilder.class).toString());
        }

        @GeneralizedTest
        void stale(Instances<Account> accounts) {
            StringBuilder ofTheService = context().get(StringBuilder.class);
            accounts.checkEach(account -> {
                ofTheService.append(account.id() == 10 ? "a wrong call" : "");
                assertThat(context().get(StringBuilder.class)).isEmpty();
            });
        }
    }

    @Test
    void aLoopGetsFreshPreconditionsOrTheTestsOwnButNeverTwoAtOnce() {
        Ran ran = Ran.classes(Looping.class);

        assertThat(ran.passed).hasSize(2);
        assertThat(ran.message())
                .contains("stale failed", "puts a new StringBuilder for each instance", "only inside checkEach");
    }

    static class Writer extends ScenarioFactory {
        @Override
        public void prepare(ExecutionContext context) {
            context.sql().update("delete from owner");
        }
    }

    @Test
    void prepareMayNotWrite() {
        assertThatThrownBy(() -> Scenario.of("bank/schema.sql", "bank/owners")
                        .withFactory(Writer.class)
                        .run(context -> {}))
                .hasMessageContainingAll("Writer.prepare wrote to the database", "in build, or in @BeforeEach");
    }
}
