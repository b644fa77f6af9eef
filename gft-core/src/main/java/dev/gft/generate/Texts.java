package dev.gft.generate;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.config.RgxGenOption;
import com.github.curiousoddman.rgxgen.config.RgxGenProperties;
import dev.gft.GftException;
import dev.gft.internal.choice.Choices;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;

/** Generates text. */
final class Texts {
    private static final String PLAIN = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    /** Saved sequences hold positions in this list, so it may only grow at its end. NUL is left out, as PostgreSQL cannot store it. */
    private static final int[] CHARACTERS = (PLAIN
                    + " \t\n\r'\"\\%_,;-.<>&?*/$=\u00E9\u00DF\u0130\u4E2D\u00A0\u200F\u0301\uD83D\uDE00")
            .codePoints()
            .toArray();

    private static final Map<String, Gen<String>> BY_REGEX = new ConcurrentHashMap<>();

    private Texts() {}

    static String any(Choices choices, int min, int max) {
        int length = choices.length(min, max);
        StringBuilder text = new StringBuilder();
        for (int count = 0;
                count < min || (text.length() < max && choices.flag(text.length() < length ? 1 : 0));
                count++) {
            int c = CHARACTERS[
                    (int) choices.choose(
                            CHARACTERS.length - 1L,
                            random -> random.nextInt(5) == 0
                                    ? random.nextInt(PLAIN.length(), CHARACTERS.length)
                                    : random.nextInt(PLAIN.length()))];
            boolean fits = text.length() + Character.charCount(c) + Math.max(0, min - count - 1) <= max;
            text.appendCodePoint(fits ? c : '\u00E9');
        }
        return text.toString();
    }

    static Gen<String> matching(String regex) {
        return BY_REGEX.computeIfAbsent(regex, Texts::compile);
    }

    private static Gen<String> compile(String regex) {
        Pattern pattern;
        RgxGen generator;
        try {
            pattern = Pattern.compile(regex);
            RgxGenProperties properties = new RgxGenProperties();
            RgxGenOption.INFINITE_PATTERN_REPETITION.setInProperties(properties, 12);
            generator = RgxGen.parse(properties, regex);
        } catch (RuntimeException e) {
            throw new GftException(
                    "GFT cannot generate text for the regular expression " + regex + ": "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
                            + ". Correct or simplify it.",
                    e);
        }
        return new Gen<>(choices -> generator.generate(new Steered(choices)))
                .filter(text -> pattern.matcher(text).matches());
    }

    /** Lets the library's random decisions be choices. */
    private record Steered(Choices choices) implements RandomGenerator {
        @Override
        public int nextInt(int bound) {
            return (int) choices.between(0, bound - 1L);
        }

        @Override
        public int nextInt(int origin, int bound) {
            return origin + nextInt(bound - origin);
        }

        @Override
        public long nextLong() {
            return choices.nextLong();
        }
    }
}
