package dev.gft.internal.dialect;

import org.jspecify.annotations.Nullable;

/** Inserts rows into one table. Closing it without {@link #finish} abandons rows that it still holds. */
public interface RowWriter extends AutoCloseable {
    void write(@Nullable Object[] row);

    void finish();

    @Override
    void close();
}
