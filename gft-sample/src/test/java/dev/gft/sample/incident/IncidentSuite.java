package dev.gft.sample.incident;

import org.junit.platform.suite.api.SelectClasses;
import org.junit.platform.suite.api.Suite;

@Suite
@SelectClasses(IncidentScenario.class)
class IncidentSuite {}
