package dev.gft.internal.export;

import static java.util.Objects.requireNonNull;

import dev.gft.GftException;
import dev.gft.internal.cell.BadCell;
import dev.gft.internal.cell.CellReader;
import dev.gft.internal.schema.Column;
import dev.gft.internal.schema.ForeignKey;
import dev.gft.internal.schema.Kind;
import dev.gft.internal.schema.Schema;
import dev.gft.internal.schema.Table;
import dev.gft.internal.schema.Values;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Replaces values by random ones of the same shape. Equal values get equal masks and different ones different masks, in
 * all masked columns, and a key takes the columns that refer to it along. Nothing links a mask to its value afterwards.
 */
public final class Masking {
    private static final int TRIES = 200;

    private final Random random = new SecureRandom();
    private final Map<Table, Set<Column>> masked = new HashMap<>();
    private final Map<String, String> masks = new HashMap<>();
    private final Set<String> used = new HashSet<>();

    /** @param columns each as {@code table.column} */
    public Masking(Schema schema, List<String> columns) {
        for (String name : columns) {
            int dot = name.lastIndexOf('.');
            if (dot < 0) {
                throw new GftException("Name a masked column with its table, as in customer." + name + ".");
            }
            Table table = schema.table(name.substring(0, dot));
            add(schema, table, table.column(name.substring(dot + 1)));
        }
    }

    private void add(Schema schema, Table table, Column column) {
        if (!List.of(
                        Kind.TEXT,
                        Kind.INTEGER,
                        Kind.DECIMAL,
                        Kind.FLOAT,
                        Kind.DATE,
                        Kind.TIMESTAMP,
                        Kind.ZONED_TIMESTAMP,
                        Kind.UUID,
                        Kind.BINARY,
                        Kind.JSON)
                .contains(column.kind())) {
            throw new GftException("GFT cannot mask " + table + "." + column.label() + ", whose type is "
                    + column.type().name() + ". Remove that column from the exported file instead.");
        }
        if (masked.computeIfAbsent(table, unused -> new HashSet<>()).add(column)) {
            for (ForeignKey key : schema.foreignKeys()) {
                if (key.parent() == table && key.referenced().contains(column)) {
                    add(schema, key.child(), key.columns().get(key.referenced().indexOf(column)));
                }
                if (key.child() == table && key.columns().contains(column)) {
                    add(schema, key.parent(), key.referenced().get(key.columns().indexOf(column)));
                }
            }
        }
    }

    public @Nullable Object apply(Table table, Column column, @Nullable Object value) {
        if (value == null || !masked.getOrDefault(table, Set.of()).contains(column)) {
            return value;
        }
        if (column.kind() == Kind.JSON) {
            return "{}";
        }
        String text = requireNonNull(Values.comparable(value, column.type()));
        return text.isEmpty() ? text : masks.computeIfAbsent(text, unused -> mask(column, value, text));
    }

    private String mask(Column column, Object value, String text) {
        for (int tries = 0; tries < TRIES; tries++) {
            // Where the shape has few values left, such as one digit, the mask grows.
            String mask = candidate(value, tries < TRIES / 2 ? text : text + "1".repeat(1 + (tries - TRIES / 2) / 25));
            if (!mask.equals(text) && fits(column, mask) && used.add(mask.toLowerCase(Locale.ROOT))) {
                return mask;
            }
        }
        throw new GftException("The column " + column.label()
                + " is too narrow to mask each of its values differently. Remove it from the exported file instead.");
    }

    private String candidate(Object value, String text) {
        if (value instanceof Temporal time) {
            return Values.text(time.plus(random.nextInt(-1500, 1500), ChronoUnit.DAYS));
        }
        if (value instanceof byte[] bytes) {
            byte[] noise = new byte[Math.max(1, bytes.length)];
            random.nextBytes(noise);
            return Values.text(noise);
        }
        if (value instanceof UUID) {
            return UUID.randomUUID().toString();
        }
        StringBuilder mask = new StringBuilder();
        text.codePoints()
                .forEach(c -> mask.appendCodePoint(
                        Character.isDigit(c)
                                ? '0' + random.nextInt(10)
                                : Character.isLetter(c)
                                        ? (Character.isUpperCase(c) ? 'A' : 'a') + random.nextInt(26)
                                        : c));
        return value instanceof Number && mask.toString().matches("-?[\\d.]+")
                ? new BigDecimal(mask.toString()).stripTrailingZeros().toPlainString()
                : mask.toString();
    }

    private static boolean fits(Column column, String mask) {
        try {
            return CellReader.of(column.type()).read(mask) != null;
        } catch (BadCell e) {
            return false;
        }
    }
}
