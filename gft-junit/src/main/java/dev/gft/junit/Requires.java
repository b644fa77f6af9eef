package dev.gft.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * What a test needs of the initial state. A scenario in which the query gives no row skips the test, and a test that all
 * scenarios skip is reported as never run. Those of a method, its class, and the classes above and around that add up.
 *
 * <pre>{@code
 * @Test
 * @Requires("select 1 from product where stock = 0")
 * void whatIsSoldOutIsListed() {
 *     assertFalse(shop.soldOut().isEmpty());
 * }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
@Inherited
@ExtendWith(SetUpCheck.class)
public @interface Requires {
    /** Queries that must each give at least one row. A count of 0 or a lone {@code false} counts as none. */
    String[] value();
}
