package dev.gft;

import org.jspecify.annotations.Nullable;

/** A mistake in the set-up of a test, or a fault that keeps GFT from running it. The message names the remedy. */
public final class GftException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with this message. */
    public GftException(String message) {
        super(message);
    }

    /** Creates an exception with this message and cause. */
    public GftException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
