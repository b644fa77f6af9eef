package dev.gft.sample.bank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gft.sample.Faults;
import dev.gft.sample.FaultyRun;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BankFaultTest {
    @Test
    void interestOnAnotherCurrencyIsCaught(@TempDir Path output) {
        assertThat(FaultyRun.failures(Faults.INTEREST_ON_ALL_CURRENCIES, output, VillageScenario.class))
                .singleElement()
                .asString()
                .contains(
                        "onlySavingsInFrancsEarnInterest failed",
                        "The job also changed 1 row that it should have left alone",
                        "~ account(id=3): balance=400");
    }
}
