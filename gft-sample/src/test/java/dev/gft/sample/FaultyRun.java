package dev.gft.sample;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs the sample's scenarios with one fault, apart from the run that it is called from. */
public final class FaultyRun {
    private FaultyRun() {}

    /** The messages of all failures. */
    public static List<String> failures(Faults fault, Path output, Class<?>... scenarios) {
        String before = System.setProperty(Faults.PROPERTY, fault.label());
        try {
            return EngineTestKit.engine("junit-jupiter")
                    .configurationParameters(Map.of("gft.output", output.toString(), "gft.seed", "1"))
                    .selectors(Arrays.stream(scenarios)
                            .map(DiscoverySelectors::selectClass)
                            .toArray(DiscoverySelector[]::new))
                    .execute()
                    .allEvents()
                    .failed()
                    .map(event -> event.getRequiredPayload(TestExecutionResult.class)
                            .getThrowable()
                            .orElseThrow()
                            .getMessage())
                    .toList();
        } finally {
            System.setProperty(Faults.PROPERTY, before == null ? "" : before);
        }
    }
}
