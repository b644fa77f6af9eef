package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.From;
import dev.gft.Row;
import dev.gft.ScenarioFactory;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The mistakes that a newcomer is likeliest to make. Each must fail, with a message that says what to do. */
class MistakesTest {
    abstract static class OneRule extends Bank {
        @GeneralizedTest
        void rule(Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    @InitialState("bank/states/mxed")
    static class MisspeltFolder extends OneRule {}

    @InitialState("bank/states")
    static class ParentFolderAsState extends OneRule {}

    @Scenarios("bank/states/mixed")
    static class StateAsParentFolder extends OneRule {}

    @InitialState("bank/schema.sql")
    static class NoBaseClass {
        @GeneralizedTest
        void rule(Bank.Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    static class NoInitialState extends TestRepository {
        @GeneralizedTest
        void rule(Bank.Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    @InitialState("bank/owners")
    static class NoSchema extends NoInitialState {}

    static class BothAnnotations extends Bank {
        @Test
        @GeneralizedTest
        void rule(Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    static class AlsoRepeated extends Bank {
        @GeneralizedTest
        @RepeatedTest(2)
        void rule(Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    @Scenarios("bank/states")
    @ParameterizedClass
    @ValueSource(ints = 1)
    static class AlsoParameterized extends OneRule {}

    static class PlainTestWithInstance extends Bank {
        @Test
        void rule(Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    static class ForgottenAnnotation extends OneRule {
        void forgotten(Owner owner) {
            assertThat(owner.name()).isBlank();
        }
    }

    static class PrivateRule extends OneRule {
        @GeneralizedTest
        private void hidden(Owner owner) {
            assertThat(owner.name()).isBlank();
        }
    }

    static class NoInstanceParameter extends Bank {
        @GeneralizedTest
        void rule() {
            assertEquals(2, count("owner"));
        }
    }

    static class UnknownTable extends Bank {
        record Owners(int id) {}

        @GeneralizedTest
        void rule(Owners owner) {
            assertThat(owner.id()).isPositive();
        }
    }

    static class ComponentWithoutColumn extends Bank {
        @From("owner")
        record Named(String nam) {}

        @GeneralizedTest
        void rule(Named owner) {
            assertThat(owner.nam()).isNotBlank();
        }
    }

    static class NullForPrimitive extends Bank {
        static class Unowned extends ScenarioFactory {
            @Override
            public void build(ExecutionContext context) {
                context.sql().update("insert into account (kind, balance) values ('SAVINGS', 1)");
            }
        }

        @From("account")
        record Owned(int ownerId) {}

        @Nested
        @Factory(Unowned.class)
        class Inner {
            @GeneralizedTest
            void rule(Owned account) {
                assertThat(account.ownerId()).isPositive();
            }
        }
    }

    static class LossyType extends Bank.Mixed {
        @From(value = "account", where = "id = 3")
        record Whole(int balance) {}

        @GeneralizedTest
        void rule(Whole account) {
            assertThat(account.balance()).isPositive();
        }
    }

    static class RowWithoutTable extends Bank {
        @GeneralizedTest
        void rule(Row row) {
            assertThat(row.columns()).isNotEmpty();
        }
    }

    static class WrongCondition extends Bank {
        @GeneralizedTest
        void rule(@From(where = "nam = 1") Owner owner) {
            assertThat(owner.name()).isNotBlank();
        }
    }

    static class DatabaseInConstructor extends OneRule {
        final long owners = count("owner");
    }

    @Factory(InnerFactory.Inner.class)
    static class InnerFactory extends OneRule {
        class Inner extends ScenarioFactory {}
    }

    static class NoRowForValue extends Bank {
        @Test
        void rule() {
            assertEquals(1, sql().value(Integer.class, "select id from owner where name = ?", "Zed"));
        }
    }

    static class NothingToCheck extends Bank {
        @Test
        void rule() {
            context().instances(Account.class).checkEach(account -> assertEquals(0, account.id()));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MisspeltFolder|There is no file or folder bank/states/mxed on the class path. Did you mean mixed?
            ParentFolderAsState|For one scenario per sub-folder, use @Scenarios
            StateAsParentFolder|For a single state, use @InitialState
            NoBaseClass|Write: class NoBaseClass extends TestRepository
            NoInitialState|the database has no tables. Put the script that creates them first
            NoSchema|bank/owners/owner.csv: Unknown table "owner": the database has no tables
            BothAnnotations|has both @Test and @GeneralizedTest. Remove @Test
            AlsoRepeated|has both @GeneralizedTest and @RepeatedTest, which JUnit does not combine
            AlsoParameterized|has both @Scenarios and @ParameterizedClass, which JUnit does not combine
            PlainTestWithInstance|Replace @Test with @GeneralizedTest
            ForgottenAnnotation|forgotten takes instances but is no test. Annotate it with @GeneralizedTest
            PrivateRule|neither private nor static
            NoInstanceParameter|has no instance parameter
            UnknownTable|Unknown table "owners". Did you mean owner? Name the table of Owners with @From
            ComponentWithoutColumn|Named.nam has no column in the table owner. Did you mean name?
            NullForPrimitive|The column owner_id for Owned.ownerId is NULL, which int cannot hold. Declare it as Integer
            LossyType|is 7.50, which int cannot hold exactly. Declare it as BigDecimal
            RowWithoutTable|Write @From("table") before the parameter
            WrongCondition|Could not read the table owner where nam = 1
            DatabaseInConstructor|into @BeforeEach
            InnerFactory|top-level or static class
            NoRowForValue|The query gave no row
            NothingToCheck|There is nothing to check
            """)
    void saysWhatToDo(String fixture, String message) throws ClassNotFoundException {
        Ran ran = Ran.classes(Class.forName(MistakesTest.class.getName() + "$" + fixture));

        assertThat(fixture.equals("ForgottenAnnotation") ? List.of(ran.out) : ran.messages())
                .isNotEmpty()
                .allSatisfy(text -> assertThat(text).contains(message));
    }
}
