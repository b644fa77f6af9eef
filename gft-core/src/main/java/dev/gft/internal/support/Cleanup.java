package dev.gft.internal.support;

import dev.gft.GftException;
import java.util.List;

/** Runs every step of a clean-up, and never lets a later failure hide an earlier one. */
public final class Cleanup {
    private Cleanup() {}

    public static void all(Iterable<? extends AutoCloseable> steps) {
        RuntimeException first = null;
        for (AutoCloseable step : steps) {
            try {
                step.close();
            } catch (Exception e) {
                if (first == null) {
                    first = e instanceof RuntimeException unchecked
                            ? unchecked
                            : new GftException("Could not clean up: " + e.getMessage(), e);
                } else {
                    first.addSuppressed(e);
                }
            }
        }
        if (first != null) {
            throw first;
        }
    }

    public static void all(AutoCloseable... steps) {
        all(List.of(steps));
    }

    /** Cleans up on the way out of a failure. */
    public static void after(Throwable failure, AutoCloseable step) {
        try {
            step.close();
        } catch (Exception e) {
            failure.addSuppressed(e);
        }
    }
}
