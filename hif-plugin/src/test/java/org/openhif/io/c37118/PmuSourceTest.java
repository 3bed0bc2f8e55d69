package org.openhif.io.c37118;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import java.nio.file.Path;
import java.util.OptionalInt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

/** Names are only read here; nothing connects. */
class PmuSourceTest {
    @ParameterizedTest
    @CsvSource({"tcp://pdc.example,TCP,pdc.example,4712,-1,0", "UDP://pdc.example/60,UDP,pdc.example,4713,60,0",
        "tcp://[::1]:5000/0?udp=6000,TCP,::1,5000,0,6000", "listen://127.0.0.1:9/,LISTEN,127.0.0.1,9,-1,0"})
    void readsALiveSource(String text, PmuSource.Mode mode, String host, int port, int id, int dataPort) {
        assertEquals(new PmuSource.Live(text, mode, host, port, id < 0 ? OptionalInt.empty() : OptionalInt.of(id),
                dataPort), Streams.source(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://pdc.example", "tcp://", "tcp://pdc.example:0", "tcp://pdc.example:65536",
        "tcp://pdc.example/65536", "udp://pdc.example?udp=5", "pdc.example:4712"})
    void refusesOtherForms(String text) {
        assertThrows(IllegalArgumentException.class, () -> Streams.source(text));
    }

    @Test
    void aRecordingMayNameItsStream() {
        assertEquals(new PmuSource.Recorded(Path.of("feeder.c37"), OptionalInt.of(60)),
                Streams.source("feeder.c37#60"));
    }
}
