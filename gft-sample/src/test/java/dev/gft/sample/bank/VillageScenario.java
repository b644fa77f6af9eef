package dev.gft.sample.bank;

import dev.gft.junit.InitialState;
import dev.gft.junit.Requires;
import org.junit.jupiter.api.Test;

@InitialState("bank/village")
class VillageScenario extends BankRules {
    @Test
    @Requires("select 1 from person where birth_year = 2013")
    void thePresentsAreThoseOfTheFile() {
        bank().orderPresents(YEAR);

        context().assertStateContains("bank/village-presents");
    }
}
