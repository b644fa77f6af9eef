package dev.gft.sample.employer;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.junit.InitialState;
import org.junit.jupiter.api.Test;

/** A scenario as a subclass, with its state in SQL and a classical test beside the inherited rules. */
@InitialState("employer/validation-digit")
class ValidationDigitScenario extends EmployerRules {
    @Test
    void thePublishedNumbersComeOut() {
        assertEquals("86383218000198", service().consolidate("863832180001"));
        assertEquals("36465749000151", service().consolidate("364657490001"));
    }
}
