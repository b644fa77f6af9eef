package dev.gft.internal.report;

import java.util.List;
import java.nio.file.Path;
import java.io.PrintStream;
import dev.gft.internal.support.Settings;

/** Adds up the reports of shards. */
public final class Merge {
    private Merge() {}

    public static boolean of(List<Path> reports, Path folder, Settings settings, PrintStream out) { return true; }
}
