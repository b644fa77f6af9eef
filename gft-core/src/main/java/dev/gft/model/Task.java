package dev.gft.model;

import java.util.Map;

/** One task that a {@link ModelDriver} is to carry out. GFT implements this interface, and may add methods to it. */
public interface Task {
    /** The name of the model. */
    String model();

    /** The name of the task. */
    String name();

    /** The state that the object is to have afterwards; where the task has several, this is the user's choice. */
    String nextState();

    /** The form's values by attribute, of the Java types that {@link Attribute} lists. Those left out are absent. */
    Map<String, Object> attributes();
}
