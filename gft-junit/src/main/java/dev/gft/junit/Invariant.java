package dev.gft.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * An invariant in Java, checked when those of {@link Invariants} are. The method has no parameters and may only read. It
 * fails by throwing, by returning {@code false}, or by returning a collection of offenders that is not empty.
 *
 * <pre>{@code
 * @Invariant("the cache agrees with the database")
 * boolean cacheIsFresh() {
 *     return shop.cachedStock() == sql().value(Long.class, "select sum(stock) from product");
 * }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Invariant {
    /** The name for reports; if left out, the method's. */
    String value() default "";
}
