package dev.gft.sample.employer;

import org.junit.platform.suite.api.SelectClasses;
import org.junit.platform.suite.api.Suite;

/** The selected classes do not end in Test, so Surefire runs them only through this suite. */
@Suite
@SelectClasses({ValidationDigitScenario.class, FolderScenarios.class})
class EmployerSuite {}
