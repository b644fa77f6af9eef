package dev.gft.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gft.sample.Database;
import dev.gft.sample.shop.Shop;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** The services of the search benchmark. Their faults have different shapes. */
final class Subjects {
    private Subjects() {}

    /** Needs many calls on one object. */
    static final class GoldShop extends Subject {
        private final Database database;

        GoldShop(DataSource source, int gold, boolean faulty) {
            database = new Database(source);
            Shop shop = !faulty
                    ? new Shop(source, gold)
                    : new Shop(source, gold) {
                        @Override
                        protected void cancelFeatured(Database.Transaction transaction, long customer) {}
                    };
            operation("newCustomer", a -> add("customer", shop.newCustomer("c" + a[0])), number(0, 9999));
            operation(
                    "addProduct", a -> add("product", shop.addProduct(a[0] == 1, a[1])), number(0, 1), number(1, 999));
            operation(
                    "placeOrder",
                    a -> shop.tryOrder(a[0], a[1]).ifPresent(order -> add("order", order)),
                    from("customer"),
                    from("product"));
            operation(
                    "cancelOrder",
                    a -> {
                        shop.cancel(a[0]);
                        remove("order", a[0]);
                    },
                    from("order"));
        }

        @Override
        void check() {
            assertEquals(0, (long) database.transaction(t -> t.number(
                    "select count(*) from orders o join customer c on c.id = o.customer_id join product p on p.id = o.product_id"
                            + " where o.live and p.featured and not c.gold")));
        }
    }

    /** Needs one path through a state machine: a paper that was rejected, revised and escalated is approved unreviewed. */
    static final class Workflow extends Subject {
        private static final List<String> STEPS = List.of(
                "submit draft review",
                "reject review rejected",
                "revise rejected draft",
                "escalate review board",
                "approve board approved",
                "withdraw review draft",
                "accept review approved",
                "archive approved archived");
        private final List<String> states = new ArrayList<>();
        private final List<String> histories = new ArrayList<>();

        Workflow() {
            operation("create", a -> {
                states.add("draft");
                histories.add("");
                add("paper", states.size() - 1);
            });
            STEPS.stream()
                    .map(step -> step.split(" "))
                    .forEach(step -> operation(
                            step[0],
                            a -> {
                                if (states.get(a[0]).equals(step[1])) {
                                    states.set(a[0], step[2]);
                                    histories.set(a[0], histories.get(a[0]) + step[0] + " ");
                                }
                            },
                            from("paper")));
        }

        @Override
        void check() {
            assertTrue(histories.stream().noneMatch(history -> history.contains("revise submit escalate approve")));
        }
    }

    /** Needs a count: growing loses an element if the ring has wrapped around. */
    static final class Ring extends Subject {
        private final boolean faulty;
        private int size;
        private int head;
        private int capacity = 12;
        private boolean lost;

        Ring(boolean faulty) {
            this.faulty = faulty;
            operation(
                    "push",
                    a -> {
                        if (size++ == capacity) {
                            lost = head > 0;
                            capacity *= 2;
                        }
                    },
                    number(0, 1000));
            operation("pop", a -> {
                head += size > 0 ? 1 : 0;
                size = Math.max(0, size - 1);
            });
            operation("clear", a -> {
                size = 0;
                head = 0;
            });
        }

        @Override
        void check() {
            assertFalse(lost && faulty);
        }
    }

    /** Needs values: a large transfer from an account to itself makes money. */
    static final class Accounts extends Subject {
        private final List<Integer> balances = new ArrayList<>();
        private int total;

        Accounts() {
            operation("open", a -> {
                balances.add(0);
                add("account", balances.size() - 1);
            });
            operation(
                    "deposit",
                    a -> {
                        balances.set(a[0], balances.get(a[0]) + a[1]);
                        total += a[1];
                    },
                    from("account"),
                    number(1, 1000));
            operation(
                    "transfer",
                    a -> {
                        int target = balances.get(a[1]);
                        if (balances.get(a[0]) >= a[2]) {
                            balances.set(a[0], balances.get(a[0]) - a[2]);
                            balances.set(a[1], (a[2] > 2500 ? target : balances.get(a[1])) + a[2]);
                        }
                    },
                    from("account"),
                    from("account"),
                    number(1, 5000));
        }

        @Override
        void check() {
            assertEquals(total, balances.stream().mapToInt(Integer::intValue).sum());
        }
    }

    /** Needs a collision: restoring a deleted user does not look whether the name was taken meanwhile. */
    static final class Users extends Subject {
        private final List<Integer> names = new ArrayList<>();

        Users() {
            operation(
                    "register",
                    a -> {
                        if (pools.get("user").stream().noneMatch(user -> names.get(user) == a[0])) {
                            names.add(a[0]);
                            add("user", names.size() - 1);
                        }
                    },
                    number(0, 100_000));
            operation("delete", a -> move(a[0], "user", "deleted"), from("user"));
            operation("restore", a -> move(a[0], "deleted", "user"), from("deleted"));
        }

        private void move(int user, String from, String to) {
            remove(from, user);
            add(to, user);
        }

        @Override
        void check() {
            assertEquals(
                    pools.get("user").size(),
                    pools.get("user").stream().map(names::get).distinct().count());
        }
    }
}
