package dev.gft.internal.context;

import dev.gft.internal.result.Entry;
import dev.gft.internal.result.Results;
import dev.gft.internal.result.Section;
import dev.gft.internal.support.Text;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * A test method.
 *
 * @param owner the simple name of the class that declares it
 * @param kind generalized, sequence or classical
 * @param testClass the full name of the class that runs it
 */
public record TestName(String owner, String method, String kind, String testClass) {
    private static final int MAX_FILE_NAME = 120;

    /** A test outside JUnit. */
    public TestName(String owner, String method, String kind) {
        this(owner, method, kind, owner);
    }

    /** Its entry for one scenario. */
    public Entry cell(Context context) {
        context.run().results().at(Section.SCENARIOS, context.spec().id()).put("name", context.scenario());
        return context.run()
                .results()
                .at(Section.CELLS, context.spec().id(), toString())
                .put("kind", kind);
    }

    /** Notes that the scenario lacks what the test needs. */
    public void skip(Context context, String reason) {
        cell(context).add("skips", 1).put("skipped", reason);
    }

    /** The value of {@code gft.only} for one case of this test. */
    public String caseIn(Context context, String key) {
        return context.spec().id() + "/" + Text.plain(method) + (key.isEmpty() ? "" : "/" + key);
    }

    /** This test's file in a folder of the output. The hash keeps nested classes and other packages with equal names apart. */
    public Path fileIn(Context context, String folder, String extension) {
        String name = caseIn(context, "").replaceAll("[/:]", ".");
        String hash = HexFormat.of().toHexDigits((int) Text.hash(testClass + " " + name));
        return context.run()
                .settings()
                .output()
                .resolve(folder)
                .resolve(name.substring(0, Math.min(name.length(), MAX_FILE_NAME)) + "-" + hash + "." + extension);
    }

    /** Notes a failure. Only the first messages of a test and of a run are kept. */
    public void fail(Context context, String key, String message, long count) {
        Entry cell = cell(context).add("failures", (double) count).add("messages", 1);
        Results results = context.run().results();
        if (cell.count("messages") <= 20
                && results.at(Section.RUN).add("messages", 1).count("messages") <= 300) {
            results.at(Section.FAILURES, caseIn(context, key), toString())
                    .put("scenario", context.spec().id())
                    .put("message", Text.cut(message, 8000));
        }
    }

    @Override
    public String toString() {
        return owner + "." + method;
    }
}
