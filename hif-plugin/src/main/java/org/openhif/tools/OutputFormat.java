package org.openhif.tools;

import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.cli.ParseException;

/** How a command's records are written. */
enum OutputFormat {
    TABLE, JSONL, JSON, CSV;

    /** The format asked for, else that of the output file's ending, else a table for the terminal. */
    static OutputFormat of(Arguments arguments) throws ParseException {
        return arguments.choice(CommonOptions.OUTPUT_FORMAT, OutputFormat.class)
                .orElseGet(() -> arguments.path(CommonOptions.OUTPUT_FILE).map(OutputFormat::byEnding).orElse(TABLE));
    }

    private static OutputFormat byEnding(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "txt" -> TABLE;
            case "json" -> JSON;
            case "csv" -> CSV;
            default -> JSONL;
        };
    }
}
