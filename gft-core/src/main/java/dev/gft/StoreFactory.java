package dev.gft;

import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A factory for a store without SQL. Before each test GFT calls {@link #clear}, then {@link #load} for each CSV file of
 * the initial state, then {@link #build} and {@link #prepare}. Tests of one such factory never run at the same time.
 *
 * <pre>{@code
 * class LedgerFactory extends StoreFactory {
 *     @Override
 *     public void clear(ExecutionContext context) {
 *         context.put(Ledger.class, new Ledger());
 *     }
 *
 *     @Override
 *     public void load(ExecutionContext context, String table, List<Row> rows) {
 *         rows.forEach(row -> context.get(Ledger.class).open(row.as(Account.class)));
 *     }
 * }
 * }</pre>
 */
public abstract class StoreFactory extends ScenarioFactory {
    /** For subclasses. */
    protected StoreFactory() {}

    /** Empties the store, or puts a new one into the context. */
    public abstract void clear(ExecutionContext context) throws Exception;

    /**
     * Adds the rows of one file to the store. Their values are text until {@link Row} converts them.
     *
     * @param table the file's name without its ending
     */
    public abstract void load(ExecutionContext context, String table, List<Row> rows) throws Exception;

    /** A store has no SQL database to attach. */
    @Override
    public final @Nullable DataSource attach() {
        return null;
    }

    /** A store has no SQL schema; set it up in {@link #clear}. */
    @Override
    public final void migrate(DataSource database) {}
}
