package dev.gft.sample.bank;

import dev.gft.ExecutionContext;
import dev.gft.ScenarioFactory;
import dev.gft.generate.Gen;
import dev.gft.generate.RandomRows;
import dev.gft.junit.Factory;

/** The same rules meet rows that nobody typed. */
@Factory(GeneratedScenario.Town.class)
class GeneratedScenario extends BankRules {
    static class Town extends ScenarioFactory {
        @Override
        public void build(ExecutionContext context) {
            RandomRows.perTable(0)
                    .withRows("person", 20)
                    .withRows("account", 60)
                    .withColumn(
                            "account", "balance", Gen.integers(-1000, 50_000).map(francs -> francs * 4))
                    .addTo(context);
        }
    }
}
