package dev.gft.internal.context;

import dev.gft.internal.instance.InstanceSet;
import dev.gft.internal.instance.InstanceSource;

/** Where a scenario's state is kept: an SQL database, or a store that its factory fills. */
interface Backend extends AutoCloseable {
    /** Waits for the turn, and makes sure that the initial state is there. */
    void acquire();

    /** Ends the turn. */
    void release();

    /** Whether anything may have been written since the last call. */
    boolean poll();

    /** Brings the state back to the initial or held one, going by the last {@link #poll}. */
    void restore();

    /** Makes the present state the one that {@link #restore} brings back, until the result is run. */
    Runnable hold();

    /** Instances of the initial state, from a table or query. */
    InstanceSet instances(InstanceSource source);

    /** Whether the state is still the initial one. */
    boolean isPristine();

    /** The database; an error that names {@code use} if there is none. */
    SqlBackend sql(String use);

    @Override
    void close();
}
