package org.openhif.tools;

import com.powsybl.tools.ToolRunningContext;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;
import org.openhif.model.TimeFormat;

import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One call's options, typed. A value that does not fit is a ParseException, for which itools shows the usage.
 *
 * @param prefix what a warning begins with, where a call works on several things
 * @param times  how the call's frames write their times, once they are open
 */
record Arguments(CommandLine line, ToolRunningContext context, String prefix, AtomicReference<TimeFormat> times) {
    Arguments(CommandLine line, ToolRunningContext context, String prefix) {
        this(line, context, prefix, new AtomicReference<>(TimeFormat.UTC));
    }

    Arguments(CommandLine line, ToolRunningContext context) {
        this(line, context, "");
    }

    /** How results write their times. */
    TimeFormat timeFormat() {
        return Objects.requireNonNull(times.get());
    }

    PrintStream out() {
        return context.getOutputStream();
    }

    PrintStream err() {
        return context.getErrorStream();
    }

    void warn(String message) {
        err().println("warning: " + Table.plain(prefix + message));
    }

    boolean has(Option option) {
        return line.hasOption(option);
    }

    Optional<String> text(Option option) {
        return Optional.ofNullable(line.getOptionValue(option));
    }

    Optional<Path> path(Option option) {
        return text(option).map(context.getFileSystem()::getPath);
    }

    /** Those of an option that may be given several times. */
    List<Path> paths(Option option) {
        return has(option) ? Arrays.stream(line.getOptionValues(option)).map(context.getFileSystem()::getPath).toList()
                : List.of();
    }

    /** A path to write to, refused where another option names the same file. */
    Optional<Path> outputPath(Option option) {
        Optional<Path> output = path(option);
        output.ifPresent(file -> {
            for (Option other : line.getOptions()) {
                if (!other.equals(option) && "FILE".equals(other.getArgName())
                        && sameFile(file, context.getFileSystem().getPath(other.getValue()))) {
                    throw new InputException(file + ": --" + option.getLongOpt() + " would overwrite the file of --"
                            + other.getLongOpt());
                }
            }
        });
        return output;
    }

    static boolean sameFile(Path output, Path other) {
        try {
            return Files.exists(output) ? Files.isRegularFile(output) && Files.exists(other)
                    && Files.isSameFile(output, other)
                    : output.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
        } catch (IOException e) {
            throw FileErrors.cannotWrite(output, e);
        }
    }

    Optional<Double> number(Option option) throws ParseException {
        Optional<Double> number = parse(option, "a number", Double::valueOf);
        if (number.isPresent() && !Double.isFinite(number.get())) {
            throw refusal(option, "a number");
        }
        return number;
    }

    /** 20.0 is a whole number too, as a spreadsheet may have saved it. */
    <T> Optional<T> whole(Option option, Function<BigDecimal, T> exact) throws ParseException {
        return parse(option, "a whole number", text -> exact.apply(new BigDecimal(text)));
    }

    /** A whole number of 1 or more. */
    Optional<Integer> count(Option option) throws ParseException {
        Optional<Integer> count = whole(option, BigDecimal::intValueExact);
        if (count.isPresent() && count.get() < 1) {
            throw refusal(option, "1 or more");
        }
        return count;
    }

    /** A constant of an enum, in any letter case. */
    <E extends Enum<E>> Optional<E> choice(Option option, Class<E> type) throws ParseException {
        return parse(option, "one of " + Arrays.toString(type.getEnumConstants()), text -> constant(type, text));
    }

    /** Several, with commas between them. */
    <E extends Enum<E>> Optional<Set<E>> choices(Option option, Class<E> type) throws ParseException {
        return parse(option, "one or more of " + Arrays.toString(type.getEnumConstants()) + " with commas between",
                text -> Arrays.stream(text.split(",", -1)).map(name -> constant(type, name.strip()))
                        .collect(Collectors.toCollection(() -> EnumSet.noneOf(type))));
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String name) {
        return Enum.valueOf(type, name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** Hands a number to a parameter's setter; what the setter refuses is a wrong option. */
    void set(Option option, Consumer<Double> setter) throws ParseException {
        try {
            number(option).ifPresent(setter);
        } catch (InputException e) {
            throw new ParseException("--" + option.getLongOpt() + ": " + e.getMessage());
        }
    }

    <T> Optional<T> parse(Option option, String expected, Function<String, T> parser) throws ParseException {
        try {
            return text(option).map(String::strip).map(parser);
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw refusal(option, expected);
        }
    }

    private ParseException refusal(Option option, String expected) {
        return new ParseException("--" + option.getLongOpt() + " must be " + expected + ", not '"
                + line.getOptionValue(option) + "'");
    }
}
