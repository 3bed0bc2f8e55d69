package org.openhif.tools;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

/** Where a command's text goes. Closing without a commit means that the command failed. */
interface Destination extends AutoCloseable {
    void write(String text);

    default void commit() {
    }

    @Override
    default void close() {
    }

    /** Puts what a log has been given on the disk, and says whether that worked. */
    default boolean settle() {
        return true;
    }

    /** Whether the text continues that of an earlier run, so that it needs no header. */
    default boolean continues() {
        return false;
    }

    static Destination standardOutput(PrintStream out, OutputFormat format) {
        return text -> {
            if (format == OutputFormat.TABLE) {
                out.print(text);
            } else {
                out.writeBytes(text.getBytes(StandardCharsets.UTF_8)); // whatever the terminal's own encoding
            }
            if (out.checkError()) { // also flushes
                throw new InputException("Standard output is closed or full");
            }
        };
    }

    static Destination atomicFile(Path path) {
        AtomicFile file = AtomicFile.create(path);
        return new Destination() {
            @Override
            public void write(String text) {
                try {
                    file.stream().write(text.getBytes(StandardCharsets.UTF_8));
                } catch (IOException e) {
                    throw FileErrors.cannotWrite(path, e);
                }
            }

            @Override
            public void commit() {
                file.commit();
            }

            @Override
            public void close() {
                file.close();
            }
        };
    }
}
