package dev.gft.sample.employer;

import dev.gft.junit.Scenarios;

/** One scenario for each folder of CSV files. */
@Scenarios("employer/states")
class FolderScenarios extends EmployerRules {}
