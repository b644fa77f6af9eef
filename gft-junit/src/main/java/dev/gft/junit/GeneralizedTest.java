package dev.gft.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/**
 * A test that states a rule and names no data. It runs once for each instance of its parameter, for each combination if
 * it has several, and once for a whole {@link dev.gft.Instances} parameter. A scenario without instances skips it.
 *
 * <p>A parameter is an instance if it or its type has {@link dev.gft.From}, if the factory defines its type, or if it is
 * an unannotated record ({@code InvoiceLine} reads {@code invoice_line}). Other parameters are left to other extensions.
 *
 * <pre>{@code
 * record Product(long id, int cents) {}
 *
 * @GeneralizedTest
 * void nothingIsSoldBelowZero(Product product) {
 *     assertTrue(new Sale(dataSource()).priceOf(product.id()) >= 0);
 * }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@TestTemplate
@Execution(ExecutionMode.SAME_THREAD)
@ExtendWith({SetUpCheck.class, GeneralizedCases.class})
public @interface GeneralizedTest {}
