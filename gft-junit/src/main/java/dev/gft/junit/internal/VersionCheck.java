package dev.gft.junit.internal;

import dev.gft.GftException;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/** Stops a run on a JUnit that is too old, before it fails to find GFT's tests for a reason that says nothing. */
public final class VersionCheck implements LauncherSessionListener {
    @Override
    public void launcherSessionOpened(LauncherSession session) {
        try {
            Class.forName("org.junit.jupiter.api.ClassTemplate", false, VersionCheck.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new GftException(
                    "GFT needs JUnit 5.13 or later, but this run has "
                            + Objects.requireNonNullElse(
                                    Test.class.getPackage().getImplementationVersion(), "an older one")
                            + ". Raise the version of org.junit:junit-bom; with Spring Boot, set the property junit-jupiter.version.");
        }
    }
}
