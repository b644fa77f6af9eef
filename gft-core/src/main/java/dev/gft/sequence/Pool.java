package dev.gft.sequence;

import java.util.List;

/**
 * What earlier steps returned, for later steps to {@linkplain Step#pick pick}. A sequence refers to the step that added
 * a value, never to the value, so it still works when keys come out differently.
 *
 * @param <T> usually a key
 */
public interface Pool<T> {
    /** Adds a value, unless it is there. */
    void add(T value);

    /** Removes a value, if it is there. {@link Step#pickOrUnknown} may still give it. */
    void remove(T value);

    /** Whether the value was added and not removed. */
    boolean contains(T value);

    /** The present values, oldest first. */
    List<T> values();
}
