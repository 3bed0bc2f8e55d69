package org.openhif.io;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** The bytes of a file, a named pipe or standard input, unpacked if they are gzip. */
public final class ByteInput {
    private static final int BUFFER_BYTES = 1 << 16;

    private ByteInput() {
    }

    public static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    /** Whether it is standard input, a named pipe or a device, whose bytes come as they are written. */
    public static boolean isLive(Path file) {
        return isStandardInput(file) || Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    }

    /** How messages call the file. */
    public static String name(Path file) {
        return isStandardInput(file) ? "standard input" : file.toString();
    }

    /** Opens a file; "-" is standard input, which closing leaves open. */
    public static InputStream open(Path file) throws IOException {
        boolean standard = isStandardInput(file);
        PushbackInputStream in = new PushbackInputStream(new Source(standard ? System.in : Files.newInputStream(file),
                standard), 2);
        try {
            byte[] magic = in.readNBytes(2);
            in.unread(magic);
            return Arrays.equals(magic, new byte[] {0x1f, (byte) 0x8b}) ? new Gunzip(in) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private static final class Source extends FilterInputStream {
        private final boolean shared;

        Source(InputStream in, boolean shared) {
            super(in);
            this.shared = shared;
        }

        /** A file channel answers by seeking, which fails on a named pipe. */
        @Override
        public int available() {
            return 0;
        }

        @Override
        public void close() throws IOException {
            if (!shared) {
                super.close();
            }
        }
    }

    private static final class Gunzip extends GZIPInputStream {
        /** Java 21 looks for a further gzip member only if bytes are available, and would drop the rest of a pipe. */
        Gunzip(InputStream packed) throws IOException {
            super(new FilterInputStream(packed) {
                @Override
                public int available() {
                    return 1;
                }
            }, BUFFER_BYTES);
        }

        @Override
        public int available() {
            return 0;
        }
    }
}
