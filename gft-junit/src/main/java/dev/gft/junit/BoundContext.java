package dev.gft.junit;

import dev.gft.Changes;
import dev.gft.ExecutionContext;
import dev.gft.GftException;
import dev.gft.Instances;
import dev.gft.Sql;
import dev.gft.internal.connection.LendingDataSource;
import dev.gft.internal.context.Context;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.sql.DataSource;

/** The context of whichever test runs on one test instance, so that a field can hold it before any does. */
final class BoundContext implements ExecutionContext, Supplier<Context> {
    private final AtomicReference<Context> current = new AtomicReference<>();
    private final DataSource dataSource =
            new LendingDataSource(() -> get().dataSource().getConnection());

    void bind(Context context) {
        if (!current.compareAndSet(null, context)) {
            throw new GftException(
                    "Two tests run on one test instance at the same time. Remove @TestInstance(PER_CLASS), or add @Execution(SAME_THREAD).");
        }
    }

    void unbind(Context context) {
        current.compareAndSet(context, null);
    }

    @Override
    public Context get() {
        Context context = current.get();
        if (context == null) {
            throw new GftException(
                    "No test is running, so there is no database yet. Move this from the constructor, field or @BeforeAll into @BeforeEach;"
                            + " rows for all tests belong in the initial state.");
        }
        return context;
    }

    @Override
    public String scenario() {
        return get().scenario();
    }

    @Override
    public DataSource dataSource() {
        return dataSource;
    }

    @Override
    public Sql sql() {
        return get().sql();
    }

    @Override
    public <T> void put(Class<T> type, T value) {
        get().put(type, value);
    }

    @Override
    public <T> T get(Class<T> type) {
        return get().get(type);
    }

    @Override
    public <T> Instances<T> instances(Class<T> type) {
        return get().instances(type);
    }

    @Override
    public <T> Instances<T> instances(Class<T> type, String table, String where) {
        return get().instances(type, table, where);
    }

    @Override
    public Changes changes() {
        return get().changes();
    }

    @Override
    public void reset() {
        get().reset();
    }

    @Override
    public void assertState(String location, String... ignoredColumns) {
        get().assertState(location, ignoredColumns);
    }

    @Override
    public void assertStateContains(String location, String... ignoredColumns) {
        get().assertStateContains(location, ignoredColumns);
    }
}
