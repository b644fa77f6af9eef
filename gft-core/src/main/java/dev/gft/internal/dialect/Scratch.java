package dev.gft.internal.dialect;

import dev.gft.GftException;
import dev.gft.internal.jdbc.Server;
import dev.gft.internal.jdbc.SqlFailure;
import java.sql.Connection;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Supplier;

/** A database of GFT's own. */
public record Scratch(Supplier<Connection> connections, AutoCloseable drop) {
    /** The names that GFT gives, and so the only ones that it ever drops. */
    public static final String NAME = "gft_scratch_[0-9a-f]{16}";

    public static String newName() {
        return "gft_scratch_" + HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
    }

    public static GftException notCreated(Server server, SqlFailure cause, String grant) {
        return new GftException(
                "Could not create a scratch database on " + server + ": " + cause.getMessage()
                        + "\nGive the user the right to create one: " + grant
                        + ". Or hand GFT a test database by overriding attach() in a ScenarioFactory.",
                cause);
    }
}
