package dev.gft.sample.shop;

import dev.gft.sample.Database;
import java.sql.SQLException;
import java.util.Optional;
import javax.sql.DataSource;

/** A customer is gold while they have enough live orders, and only gold customers may order featured products. */
public class Shop {
    /** There is no customer, product or order with that id. */
    public static final class Unknown extends Exception {
        private static final long serialVersionUID = 1L;
    }

    /** The product is featured, and the customer is not gold. */
    public static final class NotGold extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private final Database database;
    private final int ordersForGold;

    public Shop(DataSource dataSource) {
        this(dataSource, 5);
    }

    public Shop(DataSource dataSource, int ordersForGold) {
        this.database = new Database(dataSource);
        this.ordersForGold = ordersForGold;
    }

    public long newCustomer(String name) {
        return database.transaction(t -> t.insert("customer", "name, gold", name, false));
    }

    public long addProduct(boolean featured, int price) {
        return database.transaction(t -> t.insert("product", "featured, price", featured, price));
    }

    public long order(long customer, long product) throws Unknown, NotGold {
        if (database.transaction(t -> t.number(
                        "select count(*) from customer, product where customer.id = ? and product.id = ?",
                        customer,
                        product))
                == 0) {
            throw new Unknown();
        }
        return tryOrder(customer, product).orElseThrow(NotGold::new);
    }

    /** The order's id; empty if the customer may not order the product. */
    public Optional<Long> tryOrder(long customer, long product) {
        return database.transaction(t -> {
            if (t.number(
                            "select count(*) from customer c, product p where c.id = ? and p.id = ? and (c.gold or not p.featured)",
                            customer,
                            product)
                    == 0) {
                return Optional.empty();
            }
            long order = t.insert("orders", "customer_id, product_id, live", customer, product, true);
            t.update(
                    "update customer set gold = true where id = ? and not gold and (select count(*) from orders where customer_id = ? and live) >= ?",
                    customer,
                    customer,
                    ordersForGold);
            return Optional.of(order);
        });
    }

    /** Cancels an order, if it is still live. A customer who loses gold by that loses their featured orders too. */
    public void cancel(long order) {
        database.transaction(t -> {
            long customer = t.number("select customer_id from orders where id = ?", order);
            t.update("update orders set live = false where id = ?", order);
            if (t.update(
                            "update customer set gold = false where id = ? and gold and (select count(*) from orders where customer_id = ? and live) < ?",
                            customer,
                            customer,
                            ordersForGold)
                    > 0) {
                cancelFeatured(t, customer);
            }
            return order;
        });
    }

    protected void cancelFeatured(Database.Transaction t, long customer) throws SQLException {
        t.update(
                "update orders set live = false where customer_id = ? and live and product_id in (select id from product where featured)",
                customer);
    }
}
