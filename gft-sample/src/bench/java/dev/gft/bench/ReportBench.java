package dev.gft.bench;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.discovery.DiscoverySelectors;

/** What the report and term coverage add to a run of the sample's suites, each run in a JVM of its own. */
final class ReportBench {
    private ReportBench() {}

    static void run() throws Exception {
        double[] times = Bench.medians(
                0, 5, () -> sample("false", "false"), () -> sample("true", "false"), () -> sample("true", "true"));
        Bench.print(
                "the sample: %.1f s without a report, %.1f s with it (%+.1f%%), %.1f s with term coverage too (%.2f times as long)",
                times[0] / 1000,
                times[1] / 1000,
                100 * (times[1] / times[0] - 1),
                times[2] / 1000,
                times[2] / times[1]);
    }

    private static long sample(String report, String coverage) throws Exception {
        return Bench.time(() -> Bench.inHeap(1024, ReportBench.class, report, coverage));
    }

    public static void main(String[] arguments) {
        DiscoverySelector[] suites = Stream.of(
                        "employer.Employer", "shop.Shop", "ledger.Ledger", "bank.Bank", "incident.Incident")
                .map(name -> DiscoverySelectors.selectClass("dev.gft.sample." + name + "Suite"))
                .toArray(DiscoverySelector[]::new);
        if (Launches.run(Map.of("gft.report", arguments[0], "gft.coverage", arguments[1], "gft.seed", "1"), suites)
                        .getTotalFailureCount()
                > 0) {
            throw new IllegalStateException("The sample failed");
        }
    }
}
