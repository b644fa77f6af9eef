package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.model.Attribute;
import dev.gft.model.ModelDriver;
import dev.gft.model.RuleModel;
import dev.gft.model.Task;
import dev.gft.sequence.Commands;
import dev.gft.sequence.Pool;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelsTest {
    /** An application that does whatever it is told. */
    static class Obedient implements ModelDriver<Integer> {
        final List<Task> tasks = new ArrayList<>();
        final List<String> states = new ArrayList<>();

        @Override
        public Integer create(Task task) throws Exception {
            states.add("");
            perform(states.size() - 1, task);
            return states.size() - 1;
        }

        @Override
        public void perform(Integer object, Task task) throws Exception {
            tasks.add(task);
            states.set(object, task.nextState());
        }

        @Override
        public String stateOf(Integer object) {
            return states.get(object);
        }
    }

    static class Driven extends Bank {
        static BiConsumer<Commands, ExecutionContext> body;

        @SequenceTest(sequences = 60, steps = 10)
        void model(Commands commands) {
            body.accept(commands, context());
        }
    }

    private static Ran run(BiConsumer<Commands, ExecutionContext> body, String... settings) {
        Driven.body = body;
        return Ran.with(
                settings.length == 0 ? Map.of("gft.seed", "1") : Map.of("gft.seed", "1", settings[0], settings[1]),
                Driven.class);
    }

    private static final RuleModel DOOR = RuleModel.named("Door")
            .withAttribute(Attribute.integer("Width", 1, 3))
            .withTask("Fit", "Shut")
            .withForm("Fit", List.of("Width"), List.of())
            .withTask("Open", "Ajar", "Wide")
            .withTask("Shut", "Shut")
            .withTask("Paint")
            .withState("Shut", "Open", "Paint")
            .withState("Ajar", "Shut")
            .withState("Wide", "Shut");

    @Test
    void allTenTypesKeepAndHitTheirLimits() {
        Obedient application = new Obedient() {
            @Override
            public Integer create(Task task) throws Exception {
                assertThat(Files.size((Path) task.attributes().get("Scan"))).isBetween(1L, 64L);
                return super.create(task);
            }
        };
        Ran ran = run((commands, context) ->
                        RuleModel.read("models/all-types.xml").drive(commands, application))
                .green(1);
        Function<String, List<Object>> values = name -> application.tasks.stream()
                .map(task -> task.attributes().get(name))
                .toList();
        Function<List<Object>, List<Object>> ends =
                list -> List.of(new TreeSet<>(list).first(), new TreeSet<>(list).last());

        assertEquals(List.of(-2, 500), ends.apply(values.apply("Count")));
        assertEquals(List.of(0.5, 1.5), ends.apply(values.apply("Share")));
        assertEquals(List.of(LocalDate.of(2031, 1, 1), LocalDate.of(2031, 12, 31)), ends.apply(values.apply("Due")));
        assertEquals(
                List.of(LocalDateTime.of(2031, 1, 1, 8, 0), LocalDateTime.of(2031, 1, 2, 8, 0)),
                ends.apply(values.apply("Seen")));
        assertEquals(
                List.of(2, 9),
                ends.apply(values.apply("Code").stream()
                        .<Object>map(code -> code.toString().length())
                        .toList()));
        assertEquals(
                List.of(1, 3),
                ends.apply(values.apply("Lines").stream()
                        .<Object>map(lines -> ((List<?>) lines).size())
                        .toList()));
        assertThat(values.apply("Code")).allMatch(code -> code.toString().matches("[A-Z]\\d+"));
        assertThat(values.apply("Lines").toString()).contains("{Units=9}", "By=2");
        assertThat(values.apply("Urgent")).containsOnly(true, false, null);
        assertThat(values.apply("Colour")).containsOnly("red", "grün");
        assertThat(values.apply("Owner")).containsOnly("Ann", "O'Neil / $(x)", null);
        assertThat(values.apply("Hidden")).containsOnlyNulls();
        assertThat(values.apply("Scan")).noneMatch(file -> Files.exists((Path) file));
        assertThat(ran.out).contains("Model Item: 1 of 1 states");
    }

    @Test
    void everyWrongFormIsTriedAndEachIsJustOutside() {
        Set<String> tried = new TreeSet<>();
        run((commands, context) -> RuleModel.read("models/all-types.xml")
                        .withNegativeTests()
                        .drive(commands, new Obedient() {
                            @Override
                            public Integer create(Task task) throws Exception {
                                Map<String, Object> form = task.attributes();
                                List<String> wrong = new ArrayList<>(
                                        Stream.of("Count", "Share", "Code", "Colour", "Due", "Seen", "Lines", "Scan")
                                                .filter(name -> !form.containsKey(name))
                                                .map(name -> "no " + name)
                                                .toList());
                                if (wrong.isEmpty()) {
                                    List<?> lines = (List<?>) form.get("Lines");
                                    Stream.of(
                                                    form.get("Count") + " -3|501",
                                                    form.get("Share") + " 0.49999999999999994|1.5000000000000002",
                                                    form.get("Due") + " 2030-12-31|2032-01-01",
                                                    form.get("Colour") + " .*X",
                                                    form.get("Seen") + " 2031-01-01T07:59:59|2031-01-02T08:00:01",
                                                    "lines" + lines.size() + " lines[04]",
                                                    "scan" + Files.size((Path) form.get("Scan")) + " scan65",
                                                    "code"
                                                            + form.get("Code")
                                                                    .toString()
                                                                    .length() + " code(1|10)",
                                                    "units"
                                                            + (lines.isEmpty()
                                                                    ? 1
                                                                    : ((Map<?, ?>) lines.get(0)).get("Units"))
                                                            + " units(0|10|null)")
                                            .map(pair -> pair.split(" "))
                                            .filter(pair -> pair[0].matches(pair[1]))
                                            .forEach(pair -> wrong.add(pair[0]));
                                    if (wrong.isEmpty()
                                            && !form.get("Code").toString().matches("[A-Z]\\d+")) {
                                        wrong.add("pattern");
                                    }
                                }
                                if (tried.addAll(wrong) || !wrong.isEmpty()) {
                                    throw new IllegalArgumentException();
                                }
                                return super.create(task);
                            }
                        }))
                .green(1);
        assertThat(tried)
                .contains(
                        "no Count",
                        "no Scan",
                        "-3",
                        "501",
                        "0.49999999999999994",
                        "1.5000000000000002",
                        "2030-12-31",
                        "2032-01-01",
                        "redX",
                        "2031-01-02T08:00:01",
                        "lines0",
                        "lines4",
                        "scan65",
                        "code1",
                        "code10",
                        "units0",
                        "units10",
                        "unitsnull",
                        "pattern");
    }

    @Test
    void whatIsAcceptedOrRefusedButWrittenFails() {
        assertThat(run((commands, context) -> DOOR.withoutTask("Open")
                                .withoutTask("Shut")
                                .withoutState("Ajar")
                                .withoutState("Wide")
                                .withNegativeTests()
                                .drive(commands, new Obedient()))
                        .message())
                .contains("at step 1", "The application accepted Door.Fit with");
        assertThat(run((commands, context) -> DOOR.withForm("Fit", List.of(), List.of())
                                .withNegativeTests()
                                .drive(commands, new Obedient() {
                                    @Override
                                    public void perform(Integer door, Task task) throws Exception {
                                        if (!task.name().equals("Fit")
                                                && states.get(door).equals("Shut")
                                                        == task.name().equals("Shut")) {
                                            context.sql().update("update owner set name = 'x'");
                                            throw new IllegalStateException();
                                        }
                                        super.perform(door, task);
                                    }
                                }))
                        .message())
                .contains("The application refused", "but changed the database", "~ owner(id=1)");
    }

    @Test
    void coverageIsSteeredReportedAndCanBeRequired() {
        RuleModel strict = DOOR.withRequiredCoverage(RuleModel.Coverage.TRANSITION_PAIRS, 100);

        assertThat(run((commands, context) -> strict.drive(commands, new Obedient()), "gft.sequences", "4")
                        .green(1)
                        .out)
                .contains("Model Door: 3 of 3 states, 4 of 4 tasks, 6 of 6 transitions, 14 of 14 transition pairs");
        Ran tooShort = run((commands, context) -> strict.drive(commands, new Obedient()), "gft.steps", "2");
        assertThat(tooShort.message())
                .contains(
                        "covered 3 of 14 transition pairs of the model Door, which is less than the required 100%",
                        "Shut -Open-> Ajar -Shut-> Shut");
        assertThat(tooShort.out).contains("missing tasks: Shut", "missing transitions: Ajar -Shut-> Shut");
    }

    @Test
    void amendmentsAndHandWrittenCommandsMixIn() {
        Supplier<Obedient> jamming = () -> new Obedient() {
            @Override
            public void perform(Integer door, Task task) throws Exception {
                boolean jams = states.get(door).equals("Wide");
                super.perform(door, task);
                states.set(door, jams ? "Ajar" : states.get(door));
            }
        };
        assertThat(run((commands, context) -> DOOR.drive(commands, jamming.get()))
                        .message())
                .contains(
                        "1. door1 = Door.Fit(Width=1)\n  2. Door.Open.toWide(door1)\n  3. Door.Shut(door1)\n  door1 is in the state Ajar, but the model says Shut.");
        assertThat(run((commands, context) -> {
                            Pool<Integer> doors = DOOR.withTransition("Wide", "Shut", "Ajar")
                                    .withWeight("Paint", 9)
                                    .drive(commands, jamming.get());
                            commands.add("scrap", step -> doors.remove(step.pick(doors)));
                        })
                        .green(1)
                        .out)
                .containsPattern("scrap: \\d+ ok");
        assertThatThrownBy(() -> DOOR.withWeight("Pint", 2)).hasMessageContaining("Did you mean Paint?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <State Name="New"/></Poss|<State Name="Nwe"/></Poss|m.xml:27: Unknown state "Nwe". Did you mean New?
            <Attribute Name="Urgent"/>|<Attribute Name="Urgnt"/>|m.xml:22: Unknown attribute "Urgnt". Did you mean Urgent?
            <AllStates>|<AllStates><State Name="Lost"/>|m.xml:31: The state Lost cannot be reached
            <AllStates>|<AllStates><State Name="New"/>|m.xml:31: "New" is defined twice
            <AllStates>|<AllStates><State Name="X"><PossibleTasks><Task>Ad</Task></PossibleTasks></State>|m.xml:31: Unknown task "Ad"
            Enabled="false"|Enabled="false" Required="true"|m.xml:25: The attribute Hidden of Add is required but disabled
            maxvalue="500"|maxvalue="-5"|m.xml:4: The attribute Count has limits that nothing meets
            maxvalue="500"|maxvalue="many"|m.xml:4: The MaxValue "many" of the attribute Count is not a number
            [A-Z]\\d+|[A-Z]{20}|m.xml:7: The attribute Code has a Regex that is wrong, or that no text of the allowed length meets
            DataType="Bool"|DataType="Boll"|m.xml:6: Unknown DataType "Boll". Did you mean Bool?
            DataType="Bool"|DataType="Enum"|m.xml:6: The attribute Urgent has no EnumItem
            <Query Criteria="select name from owner"/>|<Query Criteria="Class=Folder"/>|m.xml:16: The attribute Owner refers to the model "Folder", which this test does not drive
            """)
    void aWrongModelIsRefusedWithFileAndLine(String right, String wrong, String message, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.xml"),
                Files.readString(Path.of("src/test/resources/models/all-types.xml"))
                        .replace(right, wrong));

        assertThat(run((commands, context) -> RuleModel.read("file:" + file).drive(commands, new Obedient()))
                        .message())
                .contains(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "ISO-8859-1", "windows-1252"})
    void otherEncodingsAreReadAndUnknownElementsNoticed(String charset, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.xml"),
                Files.readString(Path.of("src/test/resources/models/all-types.xml"))
                        .replace("utf-8", charset),
                Charset.forName(charset));
        Obedient application = new Obedient();

        assertThat(run(
                                (commands, context) ->
                                        RuleModel.read("file:" + file).drive(commands, application),
                                "gft.sequences",
                                "2")
                        .green(1)
                        .out)
                .contains("GFT passes over <Scripts>");
        assertThat(application.tasks)
                .anyMatch(task -> task.attributes().get("Colour").equals("grün"));
    }

    @Test
    void aCrashIsNoRefusal() {
        ModelDriver<Integer> driver = new Obedient();

        assertThat(Stream.of(
                                new SQLException("too long", "22001"),
                                new SQLException("no such table", "42P01"),
                                new NullPointerException())
                        .map(cause -> driver.isRefusal(new IllegalStateException(cause))))
                .containsExactly(true, false, false);
    }
}
