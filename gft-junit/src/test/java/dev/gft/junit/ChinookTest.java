package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gft.InstanceTypes;
import dev.gft.ScenarioFactory;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChinookTest {
    private static final String COPY = "target/chinook";

    record Line(BigDecimal unitPrice, int quantity) {}

    record Invoice(int invoiceId, BigDecimal total, List<Line> lines) {}

    static class Invoices extends ScenarioFactory {
        @Override
        public void define(InstanceTypes types) {
            types.query(
                    Invoice.class,
                    "select i.invoice_id, i.total, l.unit_price, l.quantity from invoice i left join invoice_line l on l.invoice_id = i.invoice_id");
        }
    }

    @InitialState("file:" + COPY)
    @Factory(Invoices.class)
    static class Totals extends TestRepository {
        @GeneralizedTest
        void totalIsTheSumOfTheLines(Invoice invoice) {
            assertEquals(
                    invoice.lines().stream()
                            .map(line -> line.unitPrice().multiply(BigDecimal.valueOf(line.quantity())))
                            .reduce(BigDecimal.ZERO, BigDecimal::add),
                    invoice.total());
        }
    }

    @Test
    void allTotalsAreCheckedAndAnAlteredOneIsFoundWithItsLine() throws IOException {
        String data = System.getenv("GFT_PUBLIC_DATA");
        assumeTrue(data != null, "GFT_PUBLIC_DATA is not set");
        Path copy = Files.createDirectories(Path.of(COPY));
        try (Stream<Path> files = Stream.concat(
                Stream.of(Path.of(data, "chinook/schema.sql")), Files.list(Path.of(data, "chinook/csv")))) {
            for (Path file : files.toList()) {
                Files.write(copy.resolve(file.getFileName()), Files.readAllBytes(file));
            }
        }
        Ran.classes(Totals.class).green(412);

        List<String> lines = new ArrayList<>(Files.readAllLines(copy.resolve("invoice.csv")));
        lines.set(200, lines.get(200).replaceFirst("[\\d.]+$", "99.99"));
        Files.write(copy.resolve("invoice.csv"), lines);
        assertThat(Ran.classes(Totals.class).message())
                .contains("Invoice[invoiceId=200,", "from target/chinook/invoice.csv:201", "but was: <99.99>");
    }
}
