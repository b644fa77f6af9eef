package dev.gft.junit;

import dev.gft.ScenarioFactory;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The factory of a scenario. That of a subclass or {@code @Nested} class replaces the one above it.
 *
 * <pre>{@code
 * @Factory(ShopFactory.class)
 * class SaleTest extends TestRepository {}
 * }</pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(SetUpCheck.class)
public @interface Factory {
    /** A concrete class with a constructor without parameters. */
    Class<? extends ScenarioFactory> value();
}
