package dev.gft.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A faulty service, described so that GFT and jqwik can both drive it: operations over numbers and pools of ids. */
abstract class Subject {
    /** A number in a range or, if a pool is named, one of its ids. */
    record Param(String pool, int min, int max) {}

    record Operation(String name, List<Param> params, Consumer<int[]> body) {}

    final List<Operation> operations = new ArrayList<>();
    final Map<String, List<Integer>> pools = new TreeMap<>();

    /** Told of each id that enters or leaves a pool. */
    BiConsumer<String, Integer> onAdd = (pool, id) -> {};

    BiConsumer<String, Integer> onRemove = (pool, id) -> {};

    static Param number(int min, int max) {
        return new Param("", min, max);
    }

    Param from(String pool) {
        pools.putIfAbsent(pool, new ArrayList<>());
        return new Param(pool, 0, 0);
    }

    void operation(String name, Consumer<int[]> body, Param... params) {
        operations.add(new Operation(name, List.of(params), body));
    }

    void add(String pool, long id) {
        pools.get(pool).add((int) id);
        onAdd.accept(pool, (int) id);
    }

    void remove(String pool, int id) {
        pools.get(pool).remove((Integer) id);
        onRemove.accept(pool, id);
    }

    /** Throws if the service is in a state that it must not be in. */
    abstract void check();
}
