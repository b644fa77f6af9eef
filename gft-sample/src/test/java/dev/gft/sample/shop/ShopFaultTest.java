package dev.gft.sample.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gft.sample.Faults;
import dev.gft.sample.FaultyRun;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShopFaultTest {
    @Test
    void aCancellationThatKeepsFeaturedOrdersIsFoundShrunkToElevenStepsAndReplayed(@TempDir Path output) {
        List<String> found = FaultyRun.failures(Faults.CANCEL_KEEPS_FEATURED, output, ShopScenario.class);

        assertThat(found)
                .singleElement()
                .asString()
                .contains(
                        "at step 11",
                        "11. cancelOrder(order",
                        "newCustomer(\"\")",
                        "addProduct(true, 1)",
                        "\"only gold customers have featured orders\" does not hold");
        assertThat(FaultyRun.failures(Faults.CANCEL_KEEPS_FEATURED, output, ShopScenario.class))
                .singleElement()
                .asString()
                .contains("at step 11", "It is the saved sequence");
    }
}
