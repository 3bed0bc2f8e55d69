package org.openhif.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

class SingleReadingsTest {
    private final List<Alarm> alarms = new ArrayList<>();
    private final HifMonitor monitor = HifMonitor.start(TwinFeeder.network(), TwinFeeder.PLAN, alarms::add);

    @Test
    void giveTheAlarmsThatTheirFramesGive() {
        List<Alarm> ofFrames = new ArrayList<>();
        HifMonitor other = HifMonitor.start(TwinFeeder.network(), TwinFeeder.PLAN, ofFrames::add);
        Stream.concat(TwinFeeder.HEALTHY.frames(0, 11).stream(), TwinFeeder.FAULTED.frames(11, 12).stream())
                .forEach(frame -> {
                    other.push(frame);
                    for (int m = frame.values().length - 1; m >= 0; m--) {
                        monitor.push(frame.time(), TwinFeeder.PLAN.measurements().get(m).id(), frame.values()[m]);
                    }
                });
        assertThat(alarms).isNotEmpty().isEqualTo(ofFrames);
    }

    @Test
    void waitForTheRestOfTheirTimeUntilAFlush() {
        Frame frame = TwinFeeder.HEALTHY.frames(0, 1).getFirst();
        for (int m = 1; m < frame.values().length; m++) {
            monitor.push(Instant.ofEpochMilli(1500), TwinFeeder.PLAN.measurements().get(m).id(), frame.values()[m]);
        }
        assertThat(monitor.trace()).isEmpty();
        monitor.flush();
        assertEquals(1.5, monitor.trace().orElseThrow().time());
    }

    @Test
    void anUnknownMeterIsNamed() {
        assertThat(assertThrows(InputException.class, () -> monitor.push(0, "P:nowhere", 1)))
                .hasMessageContaining("'P:nowhere'");
    }
}
