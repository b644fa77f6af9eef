package dev.gft.sequence;

import dev.gft.Check;
import java.util.Collection;

/**
 * The commands that GFT strings into random sequences. The test's body runs anew for each sequence, so its local
 * variables can model what the service should hold.
 *
 * <pre>{@code
 * @SequenceTest
 * void ordersSurviveAnyCalls(Commands commands) {
 *     Shop shop = new Shop(dataSource());
 *     Pool<Long> orders = commands.pool("order");
 *
 *     commands.add("place", step -> orders.add(shop.place(step.draw(Gen.integers(1, 99))))).weight(3);
 *     commands.add("cancel", step -> {
 *         long order = step.pick(orders);
 *         shop.cancel(order);
 *         orders.remove(order);
 *     });
 * }
 * }</pre>
 *
 * <p>GFT implements the interfaces of this package, and may add methods to them.
 */
public interface Commands {
    /** Adds a command. Its body draws and picks its arguments first, and then calls the service; whatever it throws is a failure. */
    Command add(String name, Check<Step> body);

    /** The pool with this name, which starts empty. Printed steps call its values by that name and a number. */
    <T> Pool<T> pool(String name);

    /** A pool that starts with keys of the initial state. A saved sequence knows them by their {@code toString()}. */
    <T> Pool<T> pool(String name, Collection<? extends T> initial);
}
