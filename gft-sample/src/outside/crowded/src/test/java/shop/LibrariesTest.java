package shop;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gft.generate.Gen;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LibrariesTest {
    /** Spring Data JPA reads native queries in another way as soon as it finds this class. */
    @Test
    void theApplicationDoesNotFindJsqlParser() {
        assertThrows(ClassNotFoundException.class, () -> Class.forName("net.sf.jsqlparser.parser.JSqlParser"));
    }

    @Test
    void textIsGeneratedFromARegularExpression() {
        assertTrue(Gen.matching("\\p{Lu}[0-9]{3}").sample(new Random(1)).matches("\\p{Lu}[0-9]{3}"));
    }
}
