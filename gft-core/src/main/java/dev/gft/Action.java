package dev.gft;

/** A call to the service that returns nothing and may throw anything. */
@FunctionalInterface
public interface Action {
    /** Makes the call. */
    void run() throws Exception;
}
