package dev.gft;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the table or view that instances come from. On a parameter it overrides the one on the type.
 *
 * <pre>{@code
 * @From(value = "account", where = "kind = 'SAVINGS'")
 * record Savings(long id, BigDecimal balance) {}
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.PARAMETER})
public @interface From {
    /** The table; if left out, the type's own. */
    String value() default "";

    /** An SQL condition that the rows must meet. */
    String where() default "";
}
