package dev.gft.junit;

import dev.gft.internal.context.Context;
import dev.gft.internal.context.InvariantSet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Evaluates {@link Requires}. */
final class Requirements {
    private Requirements() {}

    /** Why the scenario does not do for this test, if it does not. */
    static Optional<String> unmet(ExtensionContext extension, Context context) {
        List<String> queries = Stream.concat(
                        Stream.concat(extension.getEnclosingTestClasses().stream(), extension.getTestClass().stream())
                                .flatMap(type -> Annotations.along(type, Requires.class).stream()),
                        AnnotationSupport.findAnnotation(extension.getTestMethod(), Requires.class).stream())
                .flatMap(requires -> Arrays.stream(requires.value()))
                .toList();
        return queries.isEmpty()
                ? Optional.empty()
                : context.between(() -> queries.stream()
                        .filter(query -> context.invariants()
                                .offenders(new InvariantSet.Query(query, query, "@Requires"), 1)
                                .isEmpty())
                        .findFirst()
                        .map(query -> "scenario " + context.scenario() + " has no row for: " + query));
    }
}
