package org.openhif.tools;

import org.apache.commons.cli.Option;
import org.jspecify.annotations.Nullable;
import org.openhif.io.csv.CsvLine;

import java.util.Arrays;

/** A CSV file that a command writes beside its output if an option asks for it. It appears whole or not at all. */
final class SideTable implements AutoCloseable {
    private final @Nullable Destination destination;

    SideTable(Arguments arguments, Option option, String... header) {
        destination = arguments.outputPath(option).map(Destination::atomicFile).orElse(null);
        row((Object[]) header);
    }

    void row(@Nullable Object... cells) {
        if (destination != null) {
            destination.write(CsvLine.of(Arrays.asList(cells)));
        }
    }

    void commit() {
        if (destination != null) {
            destination.commit();
        }
    }

    @Override
    public void close() {
        if (destination != null) {
            destination.close();
        }
    }
}
