package dev.gft.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dbunit.dataset.csv.CsvDataSet;

/** Loading one large CSV file. */
final class LoadBench {
    private static final int ROWS = 300_000;

    private LoadBench() {}

    static String schema() throws IOException {
        return Bench.write(
                Bench.folder("load").resolve("schema.sql"),
                Stream.of(
                        "create table payment (id bigint primary key, payer varchar(40), amount decimal(12,2), due date, paid boolean, units int);"));
    }

    static String data(String folder, int rows) throws IOException {
        return Bench.write(
                Bench.folder(folder).resolve("payment.csv"),
                Stream.concat(
                        Stream.of("id,payer,amount,due,paid,units"),
                        IntStream.rangeClosed(1, rows)
                                .mapToObj(i -> i + ",payer " + i % 9973 + ","
                                        + BigDecimal.valueOf(i * 37L % 1_000_000, 2) + ","
                                        + LocalDate.ofEpochDay(20_000 + i % 900) + "," + (i % 3 == 0) + "," + i % 50)));
    }

    static void run() throws Exception {
        String schema = schema();
        String data = data("load/gft", ROWS);
        data("load/dbunit", ROWS);
        Bench.write(Bench.folder("load/dbunit").resolve("table-ordering.txt"), Stream.of("payment"));
        for (String url : Bench.urls("h2", "postgresql")) {
            double[] times = Bench.medians(1, 5, () -> Bench.loadTime(url, schema, null, data), () -> {
                try (DbUnitPeer peer = new DbUnitPeer(url, schema)) {
                    System.gc();
                    return Bench.time(() -> peer.cleanInsert(
                            new CsvDataSet(Bench.folder("load/dbunit").toFile())));
                }
            });
            Bench.print(
                    "%-10s %,d rows: GFT %.0f ms, DbUnit %.0f ms: %.1f times as fast",
                    Bench.name(url), ROWS, times[0], times[1], times[1] / times[0]);
        }
        for (String url : Bench.urls("postgresql")) {
            Bench.inHeap(32, LoadBench.class, url, schema, data, data("load/large", 10 * ROWS));
        }
    }

    public static void main(String[] arguments) throws Exception {
        double small = Bench.medians(1, 3, () -> Bench.loadTime(arguments[0], arguments[1], null, arguments[2]))[0];
        double large = Bench.loadTime(arguments[0], arguments[1], null, arguments[3]) / 1e6;
        Bench.print(
                "postgresql in a 32 MB heap: %,d rows %.0f ms, %,d rows %.0f ms: %.1f times as long",
                ROWS, small, 10 * ROWS, large, large / small);
    }
}
