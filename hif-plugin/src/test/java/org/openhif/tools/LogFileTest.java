package org.openhif.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.HifMonitor;
import org.openhif.api.TwinFeeder;
import org.openhif.model.InputException;

@Timeout(60)
class LogFileTest {
    @TempDir
    Path folder;
    private final AtomicLong room = new AtomicLong(Long.MAX_VALUE);
    private final BlockingQueue<String> warnings = new LinkedBlockingQueue<>();

    /** A disk that takes so many bytes in all, and then fails in the middle of a write. */
    private LogFile onSmallDisk(Path file, Consumer<String> told) {
        return new LogFile(file, (channel, bytes) -> {
            int fitting = (int) Math.min(bytes.remaining(), room.get() - channel.size());
            if (fitting <= 0) {
                throw new IOException("No space left on device");
            }
            bytes.position(bytes.position() + channel.write(bytes.slice(bytes.position(), fitting)));
        }, told);
    }

    @Test
    void aFullDiskTearsNoLineAndLosesNone() throws InterruptedException {
        Path file = folder.resolve("log");
        room.set(9);
        try (LogFile log = onSmallDisk(file, warnings::add)) {
            List.of("first\n", "second\n", "third\n").forEach(log::write);

            assertThat(warnings.take()).contains("No space left", "the monitor goes on");
            assertFalse(log.settle());
            assertThat(file).content().isEqualTo("first\n");

            room.set(100);
            assertThat(warnings.take()).contains("written again, with all lines");
            assertTrue(log.settle());
            assertThat(file).content().isEqualTo("first\nsecond\nthird\n");
        }
    }

    @Test
    void aReplayFailsAtOnce() {
        Path file = folder.resolve("log");
        room.set(3);
        try (LogFile log = onSmallDisk(file, null)) {
            assertThrows(InputException.class, () -> log.write("first\n"));
        }
        assertThat(file).isEmptyFile();
    }

    @Test
    void itBeginsOnANewLineAfterATornOne() throws IOException {
        Path file = Files.writeString(folder.resolve("log"), "first\nsec");
        try (LogFile log = new LogFile(file, warnings::add)) {
            log.write("third\n");
        }
        assertThat(file).content().isEqualTo("first\nsec\nthird\n");
    }

    /** Else a restart would take the alarm as told, and nobody would ever hear of it. */
    @Test
    void noStateIsSavedWhileTheLogLacksALine() {
        Path state = folder.resolve("state");
        AtomicBoolean settled = new AtomicBoolean();
        HifMonitor monitor = HifMonitor.start(TwinFeeder.network(), TwinFeeder.PLAN, alarm -> { });
        try (Watch watch = new Watch(monitor, null, () -> { }, state, Duration.ZERO, settled::get, null,
                warnings::add)) {
            watch.push(TwinFeeder.HEALTHY.exact(0), 0);
            assertThat(state).doesNotExist();

            settled.set(true);
            watch.push(TwinFeeder.HEALTHY.exact(1), 1);
            assertThat(state).exists();
        }
    }
}
