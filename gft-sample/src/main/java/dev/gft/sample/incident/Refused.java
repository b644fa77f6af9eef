package dev.gft.sample.incident;

/** The task is not allowed in this state, or its form is not filled in rightly. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused(String reason) {
        super(reason);
    }

    static void unless(boolean condition, String reason) {
        if (!condition) {
            throw new Refused(reason);
        }
    }
}
