package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.io.ByteInput;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Consumer;

/** The data frames of a file that holds a stream's bytes. */
final class Recording implements AutoCloseable {
    private final PmuSource.Recorded source;
    private final InputStream in;
    private final MessageScanner scanner;
    private final StreamDecoder decoder;
    private final byte[] buffer = new byte[1 << 16];
    private Iterator<Message> messages = Collections.emptyIterator();
    private boolean anyFrame;

    Recording(PmuSource.Recorded source, Counters counters, Consumer<String> notices) {
        this.source = source;
        this.scanner = new MessageScanner(counters);
        this.decoder = new StreamDecoder(source, counters, notices);
        try {
            this.in = ByteInput.open(source.file());
        } catch (IOException e) {
            throw FileErrors.cannotRead(source.file(), e);
        }
    }

    /** Null at the end; a file without any is refused. */
    @Nullable DataFrame next() {
        while (messages.hasNext() || read()) {
            Optional<DataFrame> frame = decoder.accept(messages.next());
            if (frame.isPresent()) {
                anyFrame = true;
                return frame.get();
            }
        }
        if (!anyFrame) {
            throw new InputException(source + ": " + (decoder.trouble().isEmpty()
                    ? "there is no IEEE C37.118 data frame in it" : decoder.trouble()));
        }
        return null;
    }

    private boolean read() {
        try {
            while (!messages.hasNext()) {
                int count = in.read(buffer);
                if (count < 0) {
                    scanner.end();
                    return false;
                }
                messages = scanner.scan(ByteBuffer.wrap(buffer, 0, count)).iterator();
            }
            return true;
        } catch (IOException e) {
            throw FileErrors.cannotRead(source.file(), e);
        }
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw FileErrors.cannotRead(source.file(), e);
        }
    }
}
