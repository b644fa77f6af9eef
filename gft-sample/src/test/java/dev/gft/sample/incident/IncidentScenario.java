package dev.gft.sample.incident;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.spy;

import dev.gft.junit.InitialState;
import dev.gft.junit.Invariants;
import dev.gft.junit.SequenceTest;
import dev.gft.junit.TestRepository;
import dev.gft.model.RuleModel;
import dev.gft.sample.Faults;
import dev.gft.sequence.Commands;

@InitialState("incident/help-desk")
@Invariants("incident/invariants.sql")
class IncidentScenario extends TestRepository {
    @SequenceTest(sequences = 100, steps = 15)
    void incidentsAndFoldersFollowTheirModels(Commands commands) {
        RuleModel.read("incident/folder.xml").withNegativeTests().drive(commands, new FolderDriver(folders()));
        RuleModel.read("incident/incident.xml")
                .withNegativeTests()
                .withRequiredCoverage(RuleModel.Coverage.TRANSITIONS, 100)
                .drive(commands, new IncidentDriver(incidents()));
    }

    private Incidents incidents() {
        Incidents incidents = spy(new Incidents(dataSource()));
        if (Faults.WRONG_NEXT_STATE.isInjected()) {
            doReturn("Assigned").when(incidents).stateAfterReopening();
        }
        if (Faults.FORBIDDEN_TASK_ACCEPTED.isInjected()) {
            doReturn(new String[] {"Resolved", "Assigned"}).when(incidents).closableStates();
        }
        if (Faults.TAB_STORED_AS_BLANK.isInjected()) {
            doAnswer(call -> call.<String>getArgument(0).replace('\t', ' '))
                    .when(incidents)
                    .stored(any());
        }
        return incidents;
    }

    private Folders folders() {
        Folders folders = spy(new Folders(dataSource()));
        if (Faults.COPY_BREAKS_PATTERN.isInjected()) {
            doAnswer(call -> call.getArgument(0) + " (2)").when(folders).nameOfCopy(any());
        }
        return folders;
    }
}
