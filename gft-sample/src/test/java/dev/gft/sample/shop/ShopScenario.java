package dev.gft.sample.shop;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyLong;
import static org.mockito.Mockito.doNothing;
import static org.mockito.Mockito.spy;

import dev.gft.generate.Gen;
import dev.gft.junit.InitialState;
import dev.gft.junit.Invariants;
import dev.gft.junit.SequenceTest;
import dev.gft.junit.TestRepository;
import dev.gft.sample.Faults;
import dev.gft.sequence.Commands;
import dev.gft.sequence.Pool;
import java.sql.SQLException;

@InitialState("shop/schema.sql")
@Invariants("shop/invariants.sql")
class ShopScenario extends TestRepository {
    private Shop shop() throws SQLException {
        Shop shop = new Shop(dataSource());
        if (Faults.CANCEL_KEEPS_FEATURED.isInjected()) {
            shop = spy(shop);
            doNothing().when(shop).cancelFeatured(any(), anyLong());
        }
        return shop;
    }

    @SequenceTest
    void goldRuleSurvivesAnyCalls(Commands commands) throws SQLException {
        Shop shop = shop();
        Pool<Long> customers = commands.pool("customer");
        Pool<Long> products = commands.pool("product");
        Pool<Long> orders = commands.pool("order");

        commands.add("newCustomer", step -> customers.add(shop.newCustomer(step.draw(Gen.strings(0, 40)))));
        commands.add(
                "addProduct",
                step -> products.add(shop.addProduct(step.draw(Gen.booleans()), step.draw(Gen.integers(1, 999)))));
        commands.add(
                "placeOrder",
                step -> shop.tryOrder(step.pick(customers), step.pick(products)).ifPresent(orders::add));
        commands.add("cancelOrder", step -> {
            long order = step.pick(orders);
            shop.cancel(order);
            orders.remove(order);
        });
    }

    @SequenceTest(sequences = 50)
    void anOrderIsRefusedOnlyForAReason(Commands commands) {
        Shop shop = new Shop(dataSource());
        Pool<Long> customers = commands.pool("customer");
        Pool<Long> products = commands.pool("product");

        commands.add(
                "newCustomer",
                step -> customers.add(
                        shop.newCustomer(step.draw(Gen.column(context(), "customer", "name", String.class)))));
        commands.add("addProduct", step -> products.add(shop.addProduct(step.draw(Gen.booleans()), 1)));
        commands.add("order", step -> {
                    long customer = step.pickOrUnknown(customers, Gen.longs(-1, 999));
                    long product = step.pick(products);
                    boolean known = customers.contains(customer);
                    boolean featured = sql().value(Boolean.class, "select featured from product where id = ?", product);
                    long orders =
                            sql().value(Long.class, "select count(*) from orders where customer_id = ?", customer);
                    step.label(orders >= 5 ? "gold" : "not gold");
                    step.measure("orders of the customer", orders);

                    step.call(() -> shop.order(customer, product))
                            .returnsWhen(known && (orders >= 5 || !featured))
                            .throwsWhen(!known, Shop.Unknown.class)
                            .throwsWhen(featured && orders < 5, Shop.NotGold.class)
                            .check();
                })
                .weight(5);
    }
}
