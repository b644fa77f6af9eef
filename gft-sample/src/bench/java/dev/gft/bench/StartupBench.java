package dev.gft.bench;

import dev.gft.sample.docs.DocFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** {@code mvn test} on the README's example, beside the same project with an empty JUnit test. It needs {@code mvn install} first. */
final class StartupBench {
    private StartupBench() {}

    static void run() throws Exception {
        Map<String, String> files = DocFiles.of(Path.of("../README.md"));
        String pom = Files.readString(Path.of("src/outside/readme/pom.xml"));
        Path example = DocFiles.write(files, Bench.folder("startup/example"));
        Files.writeString(example.resolve("pom.xml"), pom);
        Path empty = DocFiles.write(
                Map.of(
                        "src/test/java/EmptyTest.java",
                        "class EmptyTest { @org.junit.jupiter.api.Test void nothing() {} }"),
                Bench.folder("startup/empty"));
        Files.writeString(
                empty.resolve("pom.xml"),
                pom.replaceFirst(
                        "(?s)<groupId>dev.gft</groupId>.*?</version>",
                        "<groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId>"));
        double[] times = Bench.medians(1, 5, () -> test(example), () -> test(empty));
        Bench.print(
                "mvn test: the README's example %.2f s, an empty JUnit test %.2f s: %.2f s more",
                times[0] / 1000, times[1] / 1000, (times[0] - times[1]) / 1000);
    }

    private static long test(Path project) throws Exception {
        return Bench.time(() -> {
            if (new ProcessBuilder("mvn", "-q", "test")
                            .directory(project.toFile())
                            .redirectErrorStream(true)
                            .redirectOutput(project.resolve("mvn.log").toFile())
                            .start()
                            .waitFor()
                    != 0) {
                throw new IllegalStateException(
                        "The build failed; see " + project.resolve("mvn.log") + ". Has mvn install been run?");
            }
        });
    }
}
