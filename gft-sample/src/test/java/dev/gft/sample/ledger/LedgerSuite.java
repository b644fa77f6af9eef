package dev.gft.sample.ledger;

import org.junit.platform.suite.api.SelectClasses;
import org.junit.platform.suite.api.Suite;

@Suite
@SelectClasses(LedgerScenario.class)
class LedgerSuite {}
