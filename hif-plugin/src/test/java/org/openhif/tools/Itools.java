package org.openhif.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.powsybl.computation.ComputationManager;
import com.powsybl.computation.local.LocalComputationManager;
import com.powsybl.tools.CommandLineTools;
import com.powsybl.tools.ToolInitializationContext;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.openhif.io.json.Json;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** One run of itools in this process: its exit status, and what it printed. */
public record Itools(int status, String out, String err) {
    public static final Path EXAMPLES = Path.of("..", "examples").toAbsolutePath().normalize();

    /** Each argument counts as its text; a list stands for its items. */
    public static Itools run(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] texts = Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
                .map(String::valueOf).toArray(String[]::new);
        int status = new CommandLineTools().run(texts, new Context(new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8)));
        return new Itools(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The standard output of a successful run, read as JSON Lines. */
    public List<JsonNode> records() {
        assertEquals(0, status, err);
        return records(out);
    }

    public static List<JsonNode> records(String jsonLines) {
        try {
            return Json.mapper().readerFor(JsonNode.class).<JsonNode>readValues(jsonLines).readAll();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Context(PrintStream getOutputStream, PrintStream getErrorStream)
            implements ToolInitializationContext {
        @Override
        public FileSystem getFileSystem() {
            return FileSystems.getDefault();
        }

        @Override
        public Options getAdditionalOptions() {
            return new Options();
        }

        @Override
        public ComputationManager createShortTimeExecutionComputationManager(CommandLine line) {
            try {
                return new LocalComputationManager(Path.of(System.getProperty("java.io.tmpdir")));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public ComputationManager createLongTimeExecutionComputationManager(CommandLine line) {
            return createShortTimeExecutionComputationManager(line);
        }
    }
}
