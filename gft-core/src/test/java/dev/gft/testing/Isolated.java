package dev.gft.testing;

import dev.gft.standalone.Scenario;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Loads a state in a JVM whose class path lacks some jars. */
public final class Isolated {
    private Isolated() {}

    public static String refusal(String location, String url, String withoutJars) throws Exception {
        String path = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(jar -> !jar.matches(".*(" + withoutJars + ")[^/]*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        path,
                        Isolated.class.getName(),
                        location,
                        url)
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    public static void main(String[] arguments) {
        Scenario.of(arguments[0]).withSetting("gft.url", arguments[1]).run(context -> System.out.println("loaded"));
    }
}
