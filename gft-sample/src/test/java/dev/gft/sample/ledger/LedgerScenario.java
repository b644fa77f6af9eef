package dev.gft.sample.ledger;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.From;
import dev.gft.Row;
import dev.gft.StoreFactory;
import dev.gft.generate.Gen;
import dev.gft.junit.Factory;
import dev.gft.junit.GeneralizedTest;
import dev.gft.junit.InitialState;
import dev.gft.junit.Invariant;
import dev.gft.junit.SequenceTest;
import dev.gft.junit.TestRepository;
import dev.gft.sequence.Commands;
import dev.gft.sequence.Pool;
import java.util.List;

/** A store without SQL: the CSV rows go to the factory, and the invariants are Java. */
@InitialState("ledger/accounts.csv")
@Factory(LedgerScenario.InMemory.class)
class LedgerScenario extends TestRepository {
    @From("accounts")
    record Account(String name, long cents) {}

    static class InMemory extends StoreFactory {
        @Override
        public void clear(ExecutionContext context) {
            context.put(Ledger.class, new Ledger());
        }

        @Override
        public void load(ExecutionContext context, String table, List<Row> rows) {
            rows.stream()
                    .map(row -> row.as(Account.class))
                    .forEach(account -> context.get(Ledger.class).open(account.name(), account.cents()));
        }
    }

    private Ledger ledger() {
        return context().get(Ledger.class);
    }

    @Invariant("money is neither made nor lost")
    void balancesAddUp() {
        assertEquals(
                ledger().paidIn(),
                ledger().balances().values().stream().mapToLong(Long::longValue).sum());
    }

    @Invariant("no account is overdrawn")
    List<String> overdrawn() {
        return ledger().balances().keySet().stream()
                .filter(account -> ledger().balance(account) < 0)
                .toList();
    }

    @GeneralizedTest
    void anAccountCanBeEmptiedIntoAny(Account from, Account to) throws Exception {
        ledger().transfer(from.name(), to.name(), from.cents());

        assertEquals(from.equals(to) ? to.cents() : from.cents() + to.cents(), ledger().balance(to.name()));
    }

    @SequenceTest
    void transfersAreRefusedOnlyForAReason(Commands commands) {
        Pool<String> accounts = commands.pool("account", ledger().balances().keySet());

        commands.add("open", step -> {
            String name = step.draw(Gen.matching("[a-z]{1,3}"));
            ledger().open(name, step.draw(Gen.longs(0, 10_000)));
            accounts.add(name);
        });
        commands.add("transfer", step -> {
                    String from = step.pickOrUnknown(accounts, Gen.oneOf("nobody"));
                    String to = step.pick(accounts);
                    long cents = step.draw(Gen.longs(1, 10_000));
                    boolean covered = ledger().balance(from) >= cents;

                    step.run(() -> ledger().transfer(from, to, cents))
                            .returnsWhen(covered)
                            .throwsWhen(!accounts.contains(from), Ledger.NoSuchAccount.class)
                            .throwsWhen(!covered, Ledger.NotCovered.class)
                            .check();
                })
                .weight(3);
    }
}
