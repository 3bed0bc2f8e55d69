package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Where a command's text goes. Closing without a commit means that the command failed. */
interface Destination extends AutoCloseable {
    void write(String text);

    default void commit() {
    }

    @Override
    default void close() {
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

    /** Adds each text to a file at once, and creates the file at the first. */
    static Destination growingFile(Path path) {
        boolean continues = path.toFile().length() > 0;
        if (Files.notExists(path)) {
            AtomicFile.create(path).close(); // refuses a path that cannot be written before any long work
        }
        return new Destination() {
            private @Nullable OutputStream stream;

            @Override
            public void write(String text) {
                try {
                    if (stream == null) {
                        stream = Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                    }
                    stream.write(text.getBytes(StandardCharsets.UTF_8));
                } catch (IOException e) {
                    throw FileErrors.cannotWrite(path, e);
                }
            }

            @Override
            public boolean continues() {
                return continues;
            }

            @Override
            public void close() {
                try {
                    if (stream != null) {
                        stream.close();
                    }
                } catch (IOException e) {
                    throw FileErrors.cannotWrite(path, e);
                }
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
