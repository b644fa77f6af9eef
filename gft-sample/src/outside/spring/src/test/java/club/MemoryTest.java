package club;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.junit.InitialState;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** What Hibernate keeps in memory must not outlive a restore. */
@InitialState("club/states/founders")
class MemoryTest extends SpringRules {
    @Autowired
    Club club;

    @MockitoBean
    Mailer mailer;

    /** A block that is left over from one test would be handed out again within the next. */
    @RepeatedTest(3)
    void noKeyIsUsedTwice(RepetitionInfo repetition) {
        int joining = repetition.getCurrentRepetition() == 1 ? 1 : 120;
        for (int i = 0; i < joining; i++) {
            club.join("new", null);
        }

        assertEquals(2 + joining, sql().value(Integer.class, "select count(*) from member"));
    }

    @RepeatedTest(2)
    void noReadIsStale() {
        assertEquals("Ann", club.nameOf(1));

        club.rename(1, "changed");
    }
}
