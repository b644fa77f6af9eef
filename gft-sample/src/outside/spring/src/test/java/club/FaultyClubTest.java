package club;

import dev.gft.junit.Invariants;
import dev.gft.junit.SequenceTest;
import dev.gft.sequence.Commands;
import dev.gft.sequence.Pool;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** Members leave without releasing those whom they sponsor. */
@Invariants("club/invariants.sql")
class FaultyClubTest extends SpringRules {
    @Autowired
    Club club;

    @MockitoBean
    Mailer mailer;

    @SequenceTest
    void anyCalls(Commands commands) {
        Pool<Long> members = commands.pool("member");
        commands.add("found", step -> members.add(club.join("a", null)));
        commands.add("join", step -> members.add(club.join("b", step.pick(members))));
        commands.add("leave", step -> {
            long member = step.pick(members);
            club.remove(member);
            members.remove(member);
        });
    }
}
