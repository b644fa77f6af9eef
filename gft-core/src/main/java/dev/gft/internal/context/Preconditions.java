package dev.gft.internal.context;

import static java.util.Objects.requireNonNull;

import dev.gft.GftException;
import dev.gft.internal.instance.Mapper;
import dev.gft.internal.support.Text;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What a context holds besides its database, by type. */
final class Preconditions {
    private final String scenario;
    private final Map<Class<?>, Object> values = new ConcurrentHashMap<>();

    Preconditions(String scenario) {
        this.scenario = scenario;
    }

    <T> void put(Class<T> type, T value) {
        values.put(type, requireNonNull(value, "A precondition cannot be null"));
    }

    <T> T get(Class<T> type) {
        Object value = values.get(type);
        if (value == null) {
            List<String> others =
                    values.keySet().stream().map(Class::getSimpleName).sorted().toList();
            throw new GftException("The context of scenario " + scenario + " has no " + type.getSimpleName()
                    + ". Put one there with context.put(" + type.getSimpleName()
                    + ".class, ...) in the factory's prepare method."
                    + (others.isEmpty() ? "" : " It has: " + Text.list(others, 10) + "."));
        }
        return requireNonNull(Mapper.cast(type, value));
    }

    Map<Class<?>, Object> snapshot() {
        return Map.copyOf(values);
    }

    /** Replaces all by these snapshots, of which a later one wins. */
    void restore(List<Map<Class<?>, Object>> snapshots) {
        values.clear();
        snapshots.forEach(values::putAll);
    }
}
