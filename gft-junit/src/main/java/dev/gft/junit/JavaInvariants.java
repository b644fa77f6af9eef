package dev.gft.junit;

import dev.gft.GftException;
import dev.gft.internal.context.InvariantSet;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/** Finds the {@link Invariant} methods of test instances. */
final class JavaInvariants {
    private static final ClassValue<List<Method>> METHODS = new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
            return AnnotationSupport.findAnnotatedMethods(type, Invariant.class, HierarchyTraversalMode.TOP_DOWN);
        }
    };

    private JavaInvariants() {}

    static List<InvariantSet.Rule> of(List<Object> instances) {
        return instances.stream()
                .flatMap(instance -> METHODS.get(instance.getClass()).stream().map(method -> rule(method, instance)))
                .toList();
    }

    private static InvariantSet.Rule rule(Method method, Object instance) {
        Class<?> result = method.getReturnType();
        if (method.getParameterCount() > 0
                || !(result == void.class || result == boolean.class || Collection.class.isAssignableFrom(result))) {
            throw new GftException("The @Invariant " + method.getName()
                    + " must have no parameters, and return void, boolean or a collection of offenders.");
        }
        String name = AnnotationSupport.findAnnotation(method, Invariant.class)
                .orElseThrow()
                .value();
        return new InvariantSet.Rule(
                name.isEmpty() ? method.getName() : name, () -> ReflectionSupport.invokeMethod(method, instance));
    }
}
