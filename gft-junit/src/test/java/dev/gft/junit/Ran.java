package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** What happened when JUnit ran some fixture classes in a launcher session of their own. */
final class Ran implements TestExecutionListener {
    final List<String> passed = new CopyOnWriteArrayList<>();
    final List<String> skipped = new CopyOnWriteArrayList<>();
    final List<Throwable> failures = new CopyOnWriteArrayList<>();
    Throwable verdict;
    String out;
    Path output;

    static Ran classes(Class<?>... classes) {
        return with(Map.of(), classes);
    }

    static Ran with(Map<String, String> settings, Class<?>... classes) {
        Ran ran = new Ran();
        Map<String, String> all = new HashMap<>(settings);
        ran.output = Path.of(all.computeIfAbsent("gft.output", key -> "target/fixtures/" + UUID.randomUUID()));
        PrintStream before = System.out;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        try {
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .configurationParameters(all)
                                    .selectors(Arrays.stream(classes)
                                            .map(DiscoverySelectors::selectClass)
                                            .toArray(DiscoverySelector[]::new))
                                    .build(),
                            ran);
        } catch (RuntimeException e) {
            ran.verdict = e;
        } finally {
            System.setOut(before);
        }
        ran.out = bytes.toString(StandardCharsets.UTF_8);
        return ran;
    }

    List<String> messages() {
        return failures.stream().map(Throwable::getMessage).toList();
    }

    /** The message of the only failure. */
    String message() {
        assertThat(messages()).hasSize(1);
        return messages().get(0);
    }

    Ran green(int tests) {
        assertThat(failures).isEmpty();
        assertNull(verdict);
        assertThat(passed).hasSize(tests);
        return this;
    }

    @Override
    public void executionSkipped(TestIdentifier test, String reason) {
        skipped.add(reason);
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        switch (result.getStatus()) {
            case FAILED -> failures.add(result.getThrowable().orElseThrow());
            case ABORTED -> skipped.add(result.getThrowable().orElseThrow().getMessage());
            default -> {
                if (test.isTest()) {
                    passed.add(test.getDisplayName());
                }
            }
        }
    }
}
