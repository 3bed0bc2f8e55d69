package org.openhif.io.opendss;

import com.powsybl.commons.datasource.DirectoryDataSource;
import com.powsybl.commons.datasource.ReadOnlyDataSource;
import org.jspecify.annotations.Nullable;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the files that a deck names, as Windows would: with either slash and in any letter case. Paths are relative to
 * the data source, a folder or an archive, and are written with forward slashes.
 */
final class DeckFiles {
    private static final int MAX_PATH = 1024;
    private static final Pattern ABSOLUTE = Pattern.compile("([A-Za-z]:)?/.*");

    private final ReadOnlyDataSource source;
    private final @Nullable Path directory;
    /** The entries of an archive, by their names in lower case. */
    private final Map<String, String> entries = new TreeMap<>();

    DeckFiles(ReadOnlyDataSource source) throws IOException {
        this.source = source;
        directory = source instanceof DirectoryDataSource folder ? folder.getDirectory() : null;
        if (directory == null) {
            source.listNames(".*").forEach(name -> entries.put(name.toLowerCase(Locale.ROOT), name));
        }
    }

    /** The file to start from: the one that was named; in a folder or an archive its namesake, else Master.dss. */
    Optional<String> master() throws IOException {
        String extension = Objects.requireNonNullElse(source.getDataExtension(), "");
        String base = source.getBaseName();
        if (source instanceof DirectoryDataSource folder && !folder.isAllFiles()) {
            String name = base + "." + (extension.isEmpty() ? "dss" : extension);
            return Optional.of(name).filter(folder.exists(name) ? DeckFiles::isDeck : any -> false);
        }
        if (!extension.isEmpty() && !extension.equalsIgnoreCase("dss")) {
            return Optional.empty();
        }
        for (String name : List.of(base + ".dss", "master.dss", base + "/" + base + ".dss", base + "/master.dss")) {
            Optional<String> found = existing(name, false);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private static boolean isDeck(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".dss");
    }

    /** An absolute path that is not on this machine is looked for by its last parts, from the current folder. */
    Optional<String> find(String folder, String written, boolean isFolder) throws IOException {
        String path = written.replace('\\', '/');
        if (path.length() > MAX_PATH) {
            return Optional.empty();
        }
        if (!ABSOLUTE.matcher(path).matches()) {
            return existing(folder + path, isFolder);
        }
        Optional<String> found = existing(path, isFolder);
        for (int at = path.indexOf('/'); found.isEmpty() && at >= 0; at = path.indexOf('/', at + 1)) {
            found = existing(folder + path.substring(at + 1), isFolder);
        }
        return found;
    }

    private Optional<String> existing(String path, boolean isFolder) throws IOException {
        try {
            return directory == null ? inArchive(path, isFolder) : onDisk(directory.toAbsolutePath(), path, isFolder);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private Optional<String> inArchive(String path, boolean isFolder) {
        String key = slashed(Path.of(path).normalize()).toLowerCase(Locale.ROOT);
        return isFolder ? Optional.of(key).filter(name -> entries.keySet().stream()
                .anyMatch(entry -> name.isEmpty() || entry.startsWith(name + "/")))
                : Optional.ofNullable(entries.get(key));
    }

    private static Optional<String> onDisk(Path root, String path, boolean isFolder) throws IOException {
        Path wanted = root.resolve(path);
        Path at = Objects.requireNonNull(wanted.getRoot());
        for (Path part : wanted) {
            Path next = at.resolve(part);
            if (!Files.exists(next) && Files.isDirectory(at)) {
                try (Stream<Path> children = Files.list(at)) {
                    next = children.filter(child -> child.getFileName().toString().equalsIgnoreCase(part.toString()))
                            .sorted().findFirst().orElse(next);
                }
            }
            at = next;
        }
        if (!(isFolder ? Files.isDirectory(at) : Files.isRegularFile(at))) {
            return Optional.empty();
        }
        // One name for a file however it is reached, so that a cycle shows.
        Path real = at.toRealPath();
        Path base = root.toRealPath();
        return Optional.of(slashed(Objects.equals(real.getRoot(), base.getRoot()) ? base.relativize(real) : real));
    }

    private static String slashed(Path path) {
        return path.toString().replace('\\', '/');
    }

    DeckLines open(String file) throws IOException {
        return new DeckLines(file, bytes(file));
    }

    InputStream bytes(String file) throws IOException {
        return directory != null && Files.isRegularFile(directory.resolve(file))
                ? Files.newInputStream(directory.resolve(file)) : source.newInputStream(file);
    }

    /** The folder of a file, ready to have a name appended. */
    static String folder(String file) {
        return file.substring(0, file.lastIndexOf('/') + 1);
    }
}
