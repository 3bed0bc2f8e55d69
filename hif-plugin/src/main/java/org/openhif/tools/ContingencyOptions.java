package org.openhif.tools;

import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.io.FileErrors;
import org.openhif.io.json.ContingenciesFile;
import org.openhif.model.InputException;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The contingencies of a fault analysis, each with what the meters read after it. */
final class ContingencyOptions {
    static final Option CONTINGENCIES_FILE = CommonOptions.valued("contingencies-file", "FILE",
            "a PowSyBl contingency list, as JSON or Groovy; each is judged on its own frames");
    static final Option FRAMES = CommonOptions.valued("contingency-frames", "ID=FILE",
            "the frames read after one contingency; repeat it for others, or name a folder that has a file ID.csv for "
                    + "each");
    static final Option SECURITY_ANALYSIS_FILE = CommonOptions.valued("security-analysis-file", "FILE",
            "where PowSyBl's security analysis of the same contingencies goes, as JSON that carries the verdicts");
    static final List<Option> OPTIONS = List.of(CONTINGENCIES_FILE, FRAMES, SECURITY_ANALYSIS_FILE);

    private ContingencyOptions() {
    }

    static void check(Arguments arguments) throws ParseException {
        if (arguments.has(CONTINGENCIES_FILE) != arguments.has(FRAMES)) {
            throw new ParseException("--contingencies-file and --contingency-frames go together, since each "
                    + "contingency is judged on what was read after it");
        }
    }

    static List<Contingency> contingencies(Arguments arguments, Network network) {
        return arguments.path(CONTINGENCIES_FILE).map(file -> ContingenciesFile.read(file, network)).orElse(List.of());
    }

    /** The frames file of each contingency that has one, in the order of the list. */
    static Map<Contingency, Path> framesFiles(Arguments arguments, List<Contingency> contingencies) {
        Map<String, Path> files = new HashMap<>();
        List<String> ids = contingencies.stream().map(Contingency::getId).toList();
        if (ids.stream().distinct().count() < ids.size()) {
            throw new InputException("The contingency list uses an id twice, among " + ids);
        }
        for (String value : arguments.has(FRAMES) ? arguments.line().getOptionValues(FRAMES) : new String[0]) {
            parse(value, ids, arguments).forEach((id, file) -> {
                if (files.put(id, file) != null) {
                    throw new InputException("--contingency-frames gives contingency '" + id + "' two files");
                }
            });
        }
        Map<Contingency, Path> ordered = new LinkedHashMap<>();
        for (Contingency contingency : contingencies) {
            Path file = files.get(contingency.getId());
            if (file == null) {
                arguments.warn("Contingency '" + contingency.getId() + "' has no frames, and is not judged");
            } else {
                ordered.put(contingency, file);
            }
        }
        return ordered;
    }

    /** An id may itself hold an equals sign, so the longest one that fits is meant. */
    private static Map<String, Path> parse(String value, List<String> ids, Arguments arguments) {
        FileSystem fileSystem = arguments.context().getFileSystem();
        Optional<String> named = ids.stream().filter(id -> value.startsWith(id + "="))
                .max(Comparator.comparingInt(String::length));
        if (named.isPresent()) {
            return Map.of(named.get(), fileSystem.getPath(value.substring(named.get().length() + 1)));
        }
        Path folder = fileSystem.getPath(value);
        if (!Files.isDirectory(folder)) {
            throw new InputException("--contingency-frames '" + value + "' is neither a folder nor ID=FILE with one of"
                    + " the ids " + ids);
        }
        try (Stream<Path> files = Files.list(folder)) {
            Map<Boolean, List<Path>> known = files.filter(file -> file.toString().toLowerCase(Locale.ROOT)
                    .endsWith(".csv")).sorted().collect(Collectors.partitioningBy(file -> ids.contains(stem(file))));
            List<Path> others = known.getOrDefault(false, List.of());
            if (!others.isEmpty()) {
                arguments.warn("These files are not used, since no contingency has their name: " + others);
            }
            return known.getOrDefault(true, List.of()).stream()
                    .collect(Collectors.toMap(ContingencyOptions::stem, file -> file, (one, other) -> one));
        } catch (IOException e) {
            throw FileErrors.cannotRead(folder, e);
        }
    }

    private static String stem(Path csvFile) {
        String name = csvFile.getFileName().toString();
        return name.substring(0, name.length() - ".csv".length());
    }
}
