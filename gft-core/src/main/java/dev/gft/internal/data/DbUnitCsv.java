package dev.gft.internal.data;

import dev.gft.internal.file.Encodings;
import dev.gft.internal.file.Options;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads DbUnit's own CSV: a backslash escapes, blanks before a cell do not count, and {@code null} is NULL even in quotes. */
final class DbUnitCsv {
    private final Dataset dataset;
    private final String text;
    private int at;
    private long line = 1;

    private DbUnitCsv(Dataset dataset, String text) {
        this.dataset = dataset;
        this.text = text;
    }

    static void read(Dataset dataset, Options options) {
        new DbUnitCsv(
                        dataset,
                        Encodings.detect(dataset.source(), options.encoding())
                                .readAll()
                                .replaceAll("\r\n?", "\n"))
                .rows();
    }

    private void rows() {
        String table = dataset.source().baseName();
        dataset.table(table, 1);
        List<String> header = null;
        while (at < text.length()) {
            long start = line;
            int from = at;
            List<String> cells = new ArrayList<>();
            do {
                cells.add(cell());
            } while (at++ < text.length() && text.charAt(at - 1) == ',');
            line++;
            if (text.substring(from, Math.min(at, text.length())).isBlank()) {
                continue;
            }
            if (header == null) {
                header = cells;
            } else {
                List<@Nullable String> values = new ArrayList<>(cells);
                values.replaceAll(cell -> "null".equals(cell) ? null : cell);
                dataset.row(table, start, header, values);
            }
        }
    }

    private String cell() {
        skipBlanks();
        long start = line;
        boolean quoted = text.startsWith("\"", at);
        at += quoted ? 1 : 0;
        StringBuilder cell = new StringBuilder();
        while (at < text.length()
                && (quoted
                        ? text.charAt(at) != '"' || text.startsWith("\"\"", at)
                        : ",\n".indexOf(text.charAt(at)) < 0)) {
            if (text.charAt(at) == '\\' && !text.startsWith("\"", at + 1) && !text.startsWith("\\", at + 1)) {
                throw dataset.problem(
                        line, "In DbUnit's CSV a backslash escapes only a quote or a backslash. Write it twice.");
            }
            at += text.charAt(at) == '\\' || (quoted && text.charAt(at) == '"') ? 1 : 0;
            line += text.charAt(at) == '\n' ? 1 : 0;
            cell.append(text.charAt(at++));
        }
        if (!quoted) {
            return cell.toString();
        }
        if (at++ == text.length()) {
            throw dataset.problem(
                    start,
                    "The quote that starts here is never closed. Close it, and write a quote inside a cell as \\\".");
        }
        skipBlanks();
        if (at < text.length() && ",\n".indexOf(text.charAt(at)) < 0) {
            throw dataset.problem(line, "Text follows a closing quote. Write a quote inside a cell as \\\".");
        }
        return cell.toString();
    }

    private void skipBlanks() {
        while (text.startsWith(" ", at) || text.startsWith("\t", at)) {
            at++;
        }
    }
}
