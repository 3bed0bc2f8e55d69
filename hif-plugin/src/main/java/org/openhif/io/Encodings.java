package org.openhif.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Brings UTF-8, UTF-16 and Windows-1252 to one form: bytes in which digits and separators are ASCII. */
public final class Encodings {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final int MAGIC_BYTES = 4;

    private Encodings() {
    }

    /** The text without its byte-order mark; UTF-16 becomes UTF-8. */
    public static InputStream asciiCompatible(InputStream bytes) throws IOException {
        PushbackInputStream in = new PushbackInputStream(bytes, MAGIC_BYTES);
        byte[] head = in.readNBytes(MAGIC_BYTES);
        in.unread(head);
        String magic = new String(head, StandardCharsets.ISO_8859_1);
        if (magic.equals("PK\3\4") || magic.equals("\u00d0\u00cf\u0011\u00e0")) {
            throw new IOException("it is a workbook or a zip archive; save the sheet as CSV");
        } else if (magic.contains("\0\0")) {
            throw new IOException("it is not text in UTF-8, UTF-16 or Windows-1252");
        } else if (magic.startsWith("\u00ef\u00bb\u00bf")) {
            in.skipNBytes(3);
        } else if (magic.startsWith("\u00ff\u00fe") || magic.startsWith("\u00fe\u00ff")) {
            return new Utf8(new InputStreamReader(in, StandardCharsets.UTF_16));
        } else if (magic.indexOf(0) >= 0) {
            return new Utf8(new InputStreamReader(in,
                    magic.indexOf(0) % 2 == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE));
        }
        return in;
    }

    /** UTF-8 where the bytes are valid as such, else Windows-1252, whose accented words almost never are. */
    public static String decode(byte[] bytes, int start, int end) {
        String text = new String(bytes, start, end - start, StandardCharsets.UTF_8);
        if (text.indexOf('\ufffd') < 0) {
            return text;
        }
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, end - start)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, start, end - start, WINDOWS_1252);
        }
    }

    /** A reader's characters as UTF-8. */
    private static final class Utf8 extends InputStream {
        private final Reader reader;
        private final char[] chars = new char[8192];
        private ByteBuffer encoded = ByteBuffer.allocate(0);

        Utf8(Reader reader) {
            this.reader = reader;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (!encoded.hasRemaining()) {
                int count = reader.read(chars, 0, chars.length - 1);
                if (count < 0) {
                    return -1;
                }
                if (Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) > 0) {
                    count++;
                }
                encoded = ByteBuffer.wrap(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
            }
            int count = Math.min(length, encoded.remaining());
            encoded.get(target, offset, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
