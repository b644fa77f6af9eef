package dev.gft;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Makes one family of things for scenarios: their database, their Java-built state and their instances. Override what
 * you need, and name the class in {@code @Factory}. GFT creates exactly one instance of each concrete class, by its
 * constructor without parameters, and uses it from any thread.
 *
 * <pre>{@code
 * class ShopFactory extends ScenarioFactory {
 *     @Override
 *     public void define(InstanceTypes types) {
 *         types.query(Order.class, "select o.id, c.name as customer_name from orders o join customer c on c.id = o.customer_id");
 *     }
 *
 *     @Override
 *     public void prepare(ExecutionContext context) {
 *         context.put(Mailer.class, Mockito.mock(Mailer.class));
 *     }
 * }
 * }</pre>
 */
public abstract class ScenarioFactory {
    private static final ClassValue<AtomicReference<ScenarioFactory>> INSTANCES = new ClassValue<>() {
        @Override
        protected AtomicReference<ScenarioFactory> computeValue(Class<?> type) {
            return new AtomicReference<>();
        }
    };

    /** For subclasses. */
    protected ScenarioFactory() {}

    /** The one instance of this class. */
    public static <F extends ScenarioFactory> F of(Class<F> type) {
        AtomicReference<ScenarioFactory> instance = INSTANCES.get(type);
        synchronized (instance) {
            if (instance.get() == null) {
                instance.set(create(type));
            }
            return type.cast(requireNonNull(instance.get()));
        }
    }

    private static ScenarioFactory create(Class<? extends ScenarioFactory> type) {
        try {
            Constructor<? extends ScenarioFactory> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (InvocationTargetException e) {
            throw new GftException("The constructor of " + type.getName() + " threw " + e.getCause(), e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new GftException(
                    "GFT cannot create the factory " + type.getName()
                            + ". Make it a concrete, top-level or static class with a constructor without parameters.",
                    e);
        }
    }

    /** Defines instance types that are more than a record named after its table. */
    public void define(InstanceTypes types) {}

    /**
     * The application's own, migrated database, which GFT loads on top of and leaves as it found it. Null, the default,
     * lets GFT create a database. GFT keeps one of its connections while a test class runs.
     */
    public @Nullable DataSource attach() throws Exception {
        return null;
    }

    /** Creates the schema in Java, for example with Flyway, before any file loads. Not called for an attached database. */
    public void migrate(DataSource database) throws Exception {}

    /** Adds to the initial state in Java, after the files. Runs once for each scenario. */
    public void build(ExecutionContext context) throws Exception {}

    /**
     * Runs each time the initial state is fresh: before every test, every instance of {@code checkEach} and every
     * sequence. Put new mocks into the context here, and empty the application's caches; do not write to the database.
     */
    public void prepare(ExecutionContext context) throws Exception {}
}
