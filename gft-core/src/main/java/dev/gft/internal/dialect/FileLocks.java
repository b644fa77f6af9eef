package dev.gft.internal.dialect;

import dev.gft.GftException;
import dev.gft.internal.support.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Locks that other processes of this machine see, and that end with the process. */
public final class FileLocks {
    /** Closing any channel of a file can release the process's lock on it, so a held file is never opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private FileLocks() {}

    /** The folder for GFT's lock files and scratch files. */
    public static Path folder() throws IOException {
        return Files.createDirectories(
                Path.of(System.getProperty("java.io.tmpdir"), "gft-" + Text.plain(System.getProperty("user.name"))));
    }

    public static Optional<AutoCloseable> tryName(String name) {
        try {
            return tryFile(folder().resolve(Long.toHexString(Text.hash(name)) + ".turn"));
        } catch (IOException e) {
            throw new GftException("Could not create a lock file: " + e + ". Make java.io.tmpdir writable.", e);
        }
    }

    public static Optional<AutoCloseable> tryFile(Path file) throws IOException {
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        boolean locked = false;
        try {
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            if (!locked) {
                channel.close();
                return Optional.empty();
            }
            return Optional.of(() -> {
                channel.close();
                HELD.remove(file);
            });
        } finally {
            if (!locked) {
                HELD.remove(file);
            }
        }
    }
}
