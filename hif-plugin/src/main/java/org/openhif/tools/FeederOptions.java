package org.openhif.tools;

import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.openhif.io.csv.FeedersFile;
import org.openhif.io.csv.Names;
import org.openhif.model.InputException;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * One feeder of a feeders file: the call's options, with those of its row in their place.
 *
 * @param where the file and row, as a message begins
 */
record FeederOptions(String name, String where, Arguments arguments) {
    static final Option FILE = CommonOptions.valued("feeders-file", "FILE", "several feeders to follow at once, as "
            + "CSV with the column feeder and one for each option that differs, such as case-file");

    /**
     * @param options those that a row may set
     * @param written those of them that name a file to write, which no other option may name
     */
    static List<FeederOptions> read(Arguments call, List<Option> options, List<Option> written) {
        Path file = call.path(FILE).orElseThrow();
        List<String> columns = options.stream().filter(Option::hasLongOpt).map(Option::getLongOpt).toList();
        List<FeederOptions> feeders = FeedersFile.read(file, columns).stream().map(row -> of(call, row, file, options))
                .toList();
        for (FeederOptions feeder : feeders) {
            feeder.arguments.outputPath(CommonOptions.OUTPUT_FILE);
            written.forEach(option -> feeder.arguments.outputPath(option)
                    .ifPresent(path -> feeders.forEach(other -> feeder.requireOwn(path, other))));
        }
        return feeders;
    }

    private static FeederOptions of(Arguments call, FeedersFile.Row row, Path file, List<Option> options) {
        Options known = new Options();
        options.forEach(known::addOption);
        try {
            CommandLine own = new DefaultParser().parse(known, row.options().stream().map(cell -> "--" + cell.getKey()
                    + "=" + resolve(known.getOption(cell.getKey()), cell.getValue(), file)).toArray(String[]::new));
            CommandLine.Builder line = CommandLine.builder();
            Arrays.stream(own.getOptions()).forEach(line::addOption);
            Arrays.stream(call.line().getOptions()).filter(option -> !own.hasOption(option)).forEach(line::addOption);
            return new FeederOptions(row.name(), row.where(),
                    new Arguments(line.build(), call.context(), row.name() + ": "));
        } catch (ParseException | InvalidPathException e) {
            throw new InputException(row.where() + ": " + e.getMessage(), e);
        }
    }

    /** A file is found from the folder of the feeders file. */
    private static String resolve(Option option, String value, Path file) {
        boolean path = isFile(option) || option.equals(PmuOptions.SOURCE) && !value.contains("://");
        return path && !value.equals("-") ? file.resolveSibling(value).toString() : value;
    }

    private static boolean isFile(Option option) {
        return "FILE".equals(option.getArgName()) || option.equals(CaseFile.IMPORT_PARAMETERS);
    }

    private void requireOwn(Path path, FeederOptions other) {
        if (!other.name.equals(name) && Arrays.stream(other.arguments.line().getOptions()).anyMatch(
                option -> isFile(option) && other.arguments.paths(option).stream()
                        .anyMatch(file -> Arguments.sameFile(path, file)))) {
            throw new InputException(where + ": " + path + " is also a file of feeder " + Names.quote(other.name));
        }
    }
}
