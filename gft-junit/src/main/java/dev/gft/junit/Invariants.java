package dev.gft.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Queries that must give no rows: after loading, after every test that wrote, and after every step of a sequence that
 * wrote. They add up along the class hierarchy.
 *
 * <pre>{@code
 * -- invariant: no order without a line
 * select * from orders o where not exists (select 1 from order_line l where l.order_id = o.id);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(SetUpCheck.class)
public @interface Invariants {
    /** SQL files, or folders of them. */
    String[] value();
}
