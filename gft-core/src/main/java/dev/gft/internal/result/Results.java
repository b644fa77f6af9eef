package dev.gft.internal.result;

import static java.util.Objects.requireNonNull;

import dev.gft.GftException;
import dev.gft.internal.support.Json;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The results of a run, or of several that were merged. */
public final class Results {
    /** The version of {@code report.json}. */
    public static final int VERSION = 1;

    private final Map<Section, Map<List<String>, Entry>> sections = new EnumMap<>(Section.class);

    /** The entry with these values of the section's keys, created if need be. */
    public synchronized Entry at(Section section, String... key) {
        return sections.computeIfAbsent(section, unused -> new LinkedHashMap<>())
                .computeIfAbsent(List.of(key), unused -> {
                    Entry entry = new Entry();
                    for (int i = 0; i < key.length; i++) {
                        entry.put(section.keys().get(i), key[i]);
                    }
                    return entry;
                });
    }

    public synchronized List<Entry> all(Section section) {
        return List.copyOf(sections.getOrDefault(section, Map.of()).values());
    }

    /** The entries that have this text in this field. */
    public List<Entry> where(Section section, String field, String text) {
        return all(section).stream()
                .filter(entry -> entry.text(field).equals(text))
                .toList();
    }

    /** The entries by the text of a field, in the order in which they came. */
    public Map<String, List<Entry>> by(Section section, String field) {
        return all(section).stream()
                .collect(Collectors.groupingBy(entry -> entry.text(field), LinkedHashMap::new, Collectors.toList()));
    }

    public static long sum(Collection<Entry> entries, String field) {
        return entries.stream().mapToLong(entry -> entry.count(field)).sum();
    }

    public void warn(String text) {
        at(Section.WARNINGS, text);
    }

    /** Adds the time since {@code start} to a field of the run. */
    public void spent(String field, long start) {
        at(Section.RUN).add(field, (System.nanoTime() - start) / 1e6);
    }

    public String toJson() {
        StringBuilder json = new StringBuilder("{\"version\":" + VERSION);
        for (Section section : Section.values()) {
            json.append(",\n\"")
                    .append(section.jsonName())
                    .append("\":")
                    .append(all(section).stream()
                            .map(entry -> "\n  " + Json.write(entry.toJson()))
                            .collect(Collectors.joining(",", "[", "]")));
        }
        return json.append("\n}\n").toString();
    }

    /** Adds the results that {@link #toJson} wrote. */
    public void merge(String json, String fileName) {
        try {
            Map<String, @Nullable Object> root = ((Json.Members) requireNonNull(Json.parse(json))).values();
            if (((BigDecimal) requireNonNull(root.get("version"))).intValue() != VERSION) {
                throw new GftException(fileName + " has format version " + root.get("version")
                        + ", but this GFT reads version " + VERSION + ". Upgrade GFT.");
            }
            for (Section section : Section.values()) {
                for (Object item : (List<?>) Objects.requireNonNullElse(root.get(section.jsonName()), List.of())) {
                    merge(section, ((Json.Members) item).values());
                }
            }
        } catch (Json.Malformed | ClassCastException | NullPointerException e) {
            throw new GftException(fileName + " is not a report of GFT. Name the report.json that a run wrote.", e);
        }
    }

    private void merge(Section section, Map<String, @Nullable Object> fields) {
        Entry entry = at(
                section,
                section.keys().stream()
                        .map(key -> Objects.toString(fields.get(key), ""))
                        .toArray(String[]::new));
        fields.forEach((field, value) -> {
            if (value instanceof BigDecimal number) {
                entry.add(field, number.doubleValue());
            } else {
                entry.put(field, String.valueOf(value));
            }
        });
    }
}
