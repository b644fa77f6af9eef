package dev.gft.junit;

import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the annotations that add up, of which JUnit would give only the nearest. */
final class Annotations {
    private Annotations() {}

    /** The annotations of a class hierarchy, superclass first, also those on its interfaces and composed annotations. */
    static <A extends Annotation> List<A> along(@Nullable Class<?> type, Class<A> annotation) {
        if (type == null) {
            return List.of();
        }
        Set<A> found = new LinkedHashSet<>(along(type.getSuperclass(), annotation));
        Arrays.stream(type.getInterfaces()).forEach(implemented -> found.addAll(along(implemented, annotation)));
        Stream.concat(Arrays.stream(type.getDeclaredAnnotations()).map(Annotation::annotationType), Stream.of(type))
                .map(element -> element.getDeclaredAnnotation(annotation))
                .filter(Objects::nonNull)
                .forEach(found::add);
        return List.copyOf(found);
    }
}
