package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.Instances;
import dev.gft.ScenarioFactory;
import dev.gft.sequence.Commands;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;

/** JUnit's {@code @Timeout} interrupts a test's thread, or leaves it behind. */
class TimeoutsTest {
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class LeftBehind extends Bank.Mixed {
        static final CompletableFuture<Void> NEXT_HAS_WRITTEN = new CompletableFuture<>();
        static final CountDownLatch ENDED = new CountDownLatch(1);

        @BeforeEach
        void addsAnOwner() {
            sql().update("insert into owner (id) values (7)");
        }

        @GeneralizedTest
        @Timeout(value = 1, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void first(Instances<Account> accounts) {
            try {
                accounts.checkEach(account -> {
                    NEXT_HAS_WRITTEN.join();
                    Thread.interrupted();
                });
            } finally {
                ENDED.countDown();
            }
        }

        @Test
        void second() throws InterruptedException {
            sql().update("delete from account");
            NEXT_HAS_WRITTEN.complete(null);
            ENDED.await();
            assertEquals(0, count("account"));
        }

        @Test
        void third() {
            assertEquals(3, count("account"));
        }
    }

    @Test
    void aThreadThatIsLeftBehindLeavesTheNextTestsAlone() {
        Ran ran = Ran.classes(LeftBehind.class);

        assertThat(ran.failures)
                .singleElement()
                .satisfies(failure -> assertThat(failure).hasCauseInstanceOf(TimeoutException.class));
        assertThat(ran.passed).containsExactly("second()", "third()");
    }

    static class Interrupted extends Bank.Mixed {
        @GeneralizedTest
        void each(Instances<Account> accounts) {
            accounts.checkEach(account -> {
                assertEquals(3, account.id());
                throw new InterruptedException();
            });
        }

        @GeneralizedTest
        void batch(Instances<Account> accounts) {
            accounts.batch(() -> {}).checkEach((before, after) -> {
                throw new IllegalStateException(new InterruptedException());
            });
        }

        @SequenceTest
        void sequence(Commands commands) {
            commands.add("wait", step -> {
                throw new InterruptedException();
            });
        }
    }

    @Test
    void anInterruptEndsTheTestAndIsNoFindingAboutTheData() {
        Ran ran = Ran.classes(Interrupted.class);

        assertThat(ran.messages()).hasSize(3).allMatch(message -> message.contains("was interrupted"));
        assertThat(ran.out).doesNotContain("Shrinking");
        assertThat(ran.failures)
                .as("what had failed until then")
                .anySatisfy(failure -> assertThat(failure).hasStackTraceContaining("expected: <3> but was: <2>"));
    }

    @Factory(Spooled.Many.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Spooled extends Bank {
        record Booking(int id) {}

        static class Many extends ScenarioFactory {
            @Override
            public void build(ExecutionContext context) {
                context.sql().update("insert into booking select x, x, x from system_range(1, 12000)");
            }
        }

        @GeneralizedTest
        void first(Instances<Booking> bookings) {
            Thread.currentThread().interrupt();
            try {
                second(bookings);
            } finally {
                Thread.interrupted();
            }
        }

        @GeneralizedTest
        void second(Instances<Booking> bookings) {
            assertEquals(6000L * 12001, bookings.stream().mapToLong(Booking::id).sum());
        }
    }

    @Test
    void anInterruptDoesNotCloseTheFileOfALargeSet() {
        Ran.classes(Spooled.class).green(2);
    }
}
