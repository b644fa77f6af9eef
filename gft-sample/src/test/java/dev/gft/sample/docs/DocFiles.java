package dev.gft.sample.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The files that a page of the manual shows: each code block that follows a line with its path, as in {@code `src/a.csv`:}. */
public final class DocFiles {
    private static final Pattern FILE = Pattern.compile("(?ms)`(src/[^`\\s]+)`:\\s*^```\\w*\\R(.*?)^```");

    private DocFiles() {}

    /** A path that stands twice has its later content. */
    public static Map<String, String> of(Path page) throws IOException {
        return FILE.matcher(Files.readString(page))
                .results()
                .collect(Collectors.toMap(
                        file -> file.group(1), file -> file.group(2), (first, later) -> later, LinkedHashMap::new));
    }

    public static Path write(Map<String, String> files, Path project) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.createDirectories(project.resolve(file.getKey()).getParent());
            Files.writeString(project.resolve(file.getKey()), file.getValue());
        }
        return project;
    }
}
