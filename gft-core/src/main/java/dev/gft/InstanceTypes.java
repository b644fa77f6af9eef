package dev.gft;

import java.util.function.Function;

/** Where a factory says how instances are made. See {@link ScenarioFactory#define}. */
public interface InstanceTypes {
    /** Instances are the rows of a table, mapped by name. This is {@link From} for a class that you cannot annotate. */
    void table(Class<?> type, String table);

    /**
     * Instances are the rows of a query, mapped by name and named by the first column. A component that is itself a
     * record or bean takes the columns that start with its name ({@code customer_city} for {@code customer.city}), or
     * else those named like its own components, if no other takes them. A component that is a list of them collects the rows that have the same
     * first column.
     */
    void query(Class<?> type, String sql);

    /** Instances are the rows of a query, each mapped by your code and named by the first column. */
    <T> void query(Class<T> type, String sql, Function<Row, ? extends T> mapper);

    /**
     * Instances come from Java code, which runs once for each scenario, on its initial state. Tests share them, so they
     * should be immutable.
     *
     * @param key gives what names an instance in reports
     */
    <T> void code(
            Class<T> type,
            Function<ExecutionContext, ? extends Iterable<? extends T>> instances,
            Function<? super T, ?> key);
}
