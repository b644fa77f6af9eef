package dev.gft.internal.script;

/** The ways in which databases' scripts differ. */
public enum Syntax {
    H2,
    POSTGRESQL,
    MARIADB,
    SQLITE,
    STANDARD;

    boolean hasDollarQuotes() {
        return this == POSTGRESQL || this == H2;
    }

    boolean nestsComments() {
        return this == POSTGRESQL || this == H2;
    }

    /** Whether a routine's body can hold further {@code BEGIN ... END} blocks. */
    boolean nestsBlocks() {
        return this == MARIADB || this == STANDARD;
    }

    /** The character that closes the quotation that {@code c} opens, or 0. */
    char closer(int c) {
        if (c == '\'' || c == '"' || (c == '`' && this != POSTGRESQL)) {
            return (char) c;
        }
        return c == '[' && this == SQLITE ? ']' : '\0';
    }
}
