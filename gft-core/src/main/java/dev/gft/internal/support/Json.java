package dev.gft.internal.support;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** JSON as maps, lists, strings, {@link BigDecimal}s, booleans and nulls. Objects know their line. */
public final class Json {
    private static final Pattern LITERAL =
            Pattern.compile("true|false|null|-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d{1,4})?");
    private static final int MAX_DEPTH = 100;

    /** An object, with the line on which it starts. */
    public record Members(int line, Map<String, @Nullable Object> values) {}

    /** Text that is not JSON. */
    public static final class Malformed extends RuntimeException {
        private static final long serialVersionUID = 1L;
        public final int line;

        Malformed(int line, String message) {
            super(message);
            this.line = line;
        }
    }

    private final String text;
    private int at;
    private int line = 1;

    private Json(String text) {
        this.text = text;
    }

    public static @Nullable Object parse(String text) {
        Json json = new Json(text);
        Object value = json.value(0);
        if (json.peek() >= 0) {
            throw json.expected("the end");
        }
        return value;
    }

    /** Writes what {@link #parse} gives, and also maps, collections and any number. */
    public static String write(@Nullable Object value) {
        if (value instanceof Members members) {
            return write(members.values());
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(e -> write(String.valueOf(e.getKey())) + ":" + write(e.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Json::write).collect(Collectors.joining(",", "[", "]"));
        }
        return value == null || value instanceof Number || value instanceof Boolean
                ? String.valueOf(value)
                : '"' + Text.escape(value.toString()) + '"';
    }

    /** The value with members sorted and numbers in one spelling, so that equal JSON is written equally. */
    public static @Nullable Object sorted(@Nullable Object value) {
        if (value instanceof Members members) {
            Map<String, @Nullable Object> sorted = new TreeMap<>();
            members.values().forEach((name, member) -> sorted.put(name, sorted(member)));
            return sorted;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(Json::sorted).toList();
        }
        return value instanceof BigDecimal number ? number.stripTrailingZeros() : value;
    }

    private @Nullable Object value(int depth) {
        if (depth > MAX_DEPTH) {
            throw new Malformed(line, "The JSON is nested more than " + MAX_DEPTH + " levels deep.");
        }
        if (take('{')) {
            Members members = new Members(line, new LinkedHashMap<>());
            items('}', () -> {
                if (peek() != '"') {
                    throw expected("a name in quotes");
                }
                String name = string();
                expect(':');
                if (members.values().containsKey(name)) {
                    throw new Malformed(line, "The name " + Text.quote(name) + " stands twice in one object.");
                }
                members.values().put(name, value(depth + 1));
            });
            return members;
        }
        if (take('[')) {
            List<@Nullable Object> items = new ArrayList<>();
            items(']', () -> items.add(value(depth + 1)));
            return items;
        }
        return peek() == '"' ? string() : literal();
    }

    private void items(char end, Runnable item) {
        if (!take(end)) {
            do {
                item.run();
            } while (take(','));
            expect(end);
        }
    }

    private @Nullable Object literal() {
        Matcher literal = LITERAL.matcher(text).region(at, text.length());
        if (!literal.lookingAt()) {
            throw expected("a value");
        }
        at = literal.end();
        return switch (literal.group()) {
            case "null" -> null;
            case "true", "false" -> Boolean.valueOf(literal.group());
            default -> new BigDecimal(literal.group());
        };
    }

    private String string() {
        expect('"');
        StringBuilder out = new StringBuilder();
        while (at < text.length() && text.charAt(at) != '\n') {
            char c = text.charAt(at++);
            if (c == '"') {
                return out.toString();
            }
            out.append(c == '\\' ? escaped() : c);
        }
        throw expected("a closing quote");
    }

    private char escaped() {
        int simple = at < text.length() ? "\"\\/bfnrt".indexOf(text.charAt(at)) : -1;
        if (simple >= 0) {
            at++;
            return "\"\\/\b\f\n\r\t".charAt(simple);
        }
        if (at + 5 <= text.length() && text.substring(at, at + 5).matches("u\\p{XDigit}{4}")) {
            at += 5;
            return (char) Integer.parseInt(text.substring(at - 4, at), 16);
        }
        throw expected("an escape such as \\\\ or \\n");
    }

    private int peek() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            if (text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1))) {
                line++;
            }
            at++;
        }
        return at < text.length() ? text.charAt(at) : -1;
    }

    private boolean take(char c) {
        boolean there = peek() == c;
        at += there ? 1 : 0;
        return there;
    }

    private void expect(char c) {
        if (!take(c)) {
            throw expected(String.valueOf(c));
        }
    }

    private Malformed expected(String what) {
        String found =
                at < text.length() ? Text.quote(text.substring(at, Math.min(text.length(), at + 20))) : "the end";
        return new Malformed(line, "Expected " + what + " but found " + found + ".");
    }
}
