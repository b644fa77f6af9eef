package dev.gft;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The untyped instance. Column names match in any letter case, with or without underscores. */
public interface Row {
    /** The names of the columns, in order. */
    List<String> columns();

    /**
     * The value as a string, number, boolean, {@code java.time} value, UUID, byte array or list; null for NULL. An
     * unknown column is an error.
     */
    @Nullable
    Object get(String column);

    /** The value converted to this type; an error if that would lose anything. {@code float} and {@code double} take the nearest value. */
    <T> @Nullable T get(String column, Class<T> type);

    /** The row as a record or bean, whose components or properties are filled by name. */
    <T> T as(Class<T> type);
}
