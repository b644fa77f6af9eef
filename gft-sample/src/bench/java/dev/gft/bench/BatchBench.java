package dev.gft.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.ScenarioFactory;
import dev.gft.generate.RandomRows;
import dev.gft.sample.bank.Bank;
import dev.gft.standalone.Export;
import dev.gft.standalone.Scenario;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Deep tests of large tables, and generating rows. */
final class BatchBench {
    private static final int ROWS_PER_TABLE = 9091;

    record Account(long id, BigDecimal balance) {}

    static final class Generating extends ScenarioFactory {
        @Override
        public void build(ExecutionContext context) {
            RandomRows.perTable(ROWS_PER_TABLE).addTo(context);
        }
    }

    private BatchBench() {}

    static void run() throws Exception {
        for (String url : Bench.urls("postgresql")) {
            Bench.inHeap(128, BatchBench.class, url);
        }
        String data = System.getenv("GFT_PUBLIC_DATA");
        if (data == null) {
            Bench.print("Generating is left out: set GFT_PUBLIC_DATA to the folder that holds chinook/schema.sql");
            return;
        }
        String schema = "file:" + Path.of(data, "chinook", "schema.sql");
        Path csv = Bench.folder("generated");
        Scenario.of(schema)
                .withFactory(Generating.class)
                .run(context -> Export.of(Stream.of(
                                        "album artist customer employee genre invoice invoice_line media_type playlist playlist_track track"
                                                .split(" "))
                                .map(table -> "select * from " + table)
                                .toArray(String[]::new))
                        .withOverwrite()
                        .write(context.dataSource(), csv));
        for (String url : Bench.urls("h2", "postgresql")) {
            double[] times = Bench.medians(
                    1,
                    5,
                    () -> Bench.loadTime(url, schema, Generating.class),
                    () -> Bench.loadTime(url, schema, null, "file:" + csv));
            Bench.print(
                    "%-10s %,d Chinook rows: generated in %.0f ms, loaded from CSV in %.0f ms: %.1f times as long",
                    Bench.name(url), 11 * ROWS_PER_TABLE, times[0], times[1], times[0] / times[1]);
        }
    }

    public static void main(String[] arguments) throws Exception {
        double small = Bench.medians(1, 3, () -> deepTest(arguments[0], 100_000))[0];
        double large = deepTest(arguments[0], 1_000_000) / 1e6;
        Bench.print(
                "postgresql deep test in a 128 MB heap: 100,000 accounts %.1f s, 1,000,000 accounts %.1f s: %.1f times as long",
                small / 1000, large / 1000, large / small);
    }

    /** Reading the instances, the job, all checks and the restore. */
    private static long deepTest(String url, int accounts) throws IOException {
        Path folder = Bench.folder("batch/" + accounts);
        Bench.write(folder.resolve("person.csv"), Stream.of("id,name,birth_year", "1,Ann,1990"));
        Bench.write(
                folder.resolve("account.csv"),
                Stream.concat(
                        Stream.of("id,owner_id,kind,currency,balance"),
                        IntStream.range(0, accounts)
                                .mapToObj(i ->
                                        i + ",1,SAVINGS," + (i % 10 == 0 ? "EUR" : "CHF") + "," + i % 9999 + ".50")));
        long[] time = {0};
        Scenario.of("bank/schema.sql", "file:" + folder)
                .withSetting("gft.url", url)
                .run(context -> time[0] = Bench.time(() -> {
                    context.instances(Account.class, "account", "currency = 'CHF'")
                            .batch(new Bank(context.dataSource())::yearEnd)
                            .changesNoOtherRow()
                            .checkEach((before, after) -> assertEquals(
                                    before.balance()
                                            .multiply(new BigDecimal("1.0075"))
                                            .setScale(2, RoundingMode.HALF_UP),
                                    after.balance()));
                    context.reset();
                }));
        return time[0];
    }
}
