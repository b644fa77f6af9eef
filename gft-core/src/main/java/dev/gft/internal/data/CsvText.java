package dev.gft.internal.data;

import dev.gft.internal.cell.CellReader;
import dev.gft.internal.schema.Values;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes rows so that {@link CsvFile} reads the same values back. */
public final class CsvText {
    private static final Pattern BARE = Pattern.compile("[\\p{L}\\p{N}\\\\_.:+/ -]*[\\p{L}\\p{N}_.]");

    private CsvText() {}

    /** One line without its end. NULL is an empty cell, unless the whole line would be blank. */
    public static String line(List<? extends @Nullable Object> values) {
        String empty = values.stream().allMatch(Objects::isNull) ? "NULL" : "";
        return values.stream()
                .map(value -> value == null ? empty : cell(Values.text(value)))
                .collect(Collectors.joining(","));
    }

    private static String cell(String text) {
        return BARE.matcher(text).matches() && !text.startsWith(" ") && !CellReader.isNullWord(text)
                ? text
                : '"' + text.replace("\"", "\"\"") + '"';
    }
}
