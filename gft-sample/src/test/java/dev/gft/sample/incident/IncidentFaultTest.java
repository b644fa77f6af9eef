package dev.gft.sample.incident;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gft.sample.Faults;
import dev.gft.sample.FaultyRun;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentFaultTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            WRONG_NEXT_STATE|5|5. Incident.Reopen(incident1)|incident1 is in the state Assigned, but the model says Open
            FORBIDDEN_TASK_ACCEPTED|4|4. Incident.forbiddenTask("Close", incident1)|accepted Close in the state Assigned, which does not allow it
            TAB_STORED_AS_BLANK|2|Incident.Report(Title="\\t", Folder=folder1)|The Title of incident1 is " ", which is not what was entered
            COPY_BREAKS_PATTERN|2|2. folder2 = Folder.Copy(Original=folder1)|The Name of folder2 is "A (2)", which does not match [A-Z][a-z0-9]*
            """)
    void eachFaultIsCaughtAndShrunk(Faults fault, int steps, String lastStep, String message, @TempDir Path output) {
        assertThat(FaultyRun.failures(fault, output, IncidentScenario.class))
                .singleElement()
                .asString()
                .contains("at step " + steps + "\n", lastStep, message);
    }
}
