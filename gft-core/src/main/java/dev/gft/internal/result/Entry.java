package dev.gft.internal.result;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;

/** Named numbers and texts. Numbers add up, except those named min and max; of texts, the first stays. */
public final class Entry {
    private final Map<String, Object> fields = new LinkedHashMap<>();

    Entry() {}

    public synchronized Entry add(String field, double amount) {
        fields.merge(field, amount, (old, unused) -> {
            double before = old instanceof Double number ? number : 0;
            return field.equals("min")
                    ? Math.min(before, amount)
                    : field.equals("max") ? Math.max(before, amount) : before + amount;
        });
        return this;
    }

    public synchronized Entry put(String field, String text) {
        fields.putIfAbsent(field, text);
        return this;
    }

    public synchronized double number(String field) {
        return fields.get(field) instanceof Double number ? number : 0;
    }

    public long count(String field) {
        return Math.round(number(field));
    }

    public synchronized String text(String field) {
        return fields.get(field) instanceof String text ? text : "";
    }

    synchronized Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>(fields);
        json.replaceAll((field, value) -> value instanceof Double number
                ? (number % 1 == 0 ? BigDecimal.valueOf(number).toBigInteger() : number)
                : value);
        return json;
    }
}
