package org.openhif.io;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

class AtomicFileTest {
    @TempDir
    Path folder;

    @Test
    void aFailureLeavesTheEarlierFileAndNoDraft() throws IOException {
        Path file = Files.writeString(folder.resolve("result"), "earlier");

        assertThatThrownBy(() -> AtomicFile.write(file, stream -> {
            stream.write(new byte[200_000]);
            throw new IOException("No space left on device");
        })).hasMessage(file + ": cannot be written: No space left on device");

        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("result");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void keepsALinkAndPermissions() throws IOException {
        Path file = Files.writeString(folder.resolve("result"), "earlier");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("latest"), file);

        AtomicFile.writeString(link, "later");

        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("later");
        assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    }
}
