package org.openhif.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;

@Timeout(60)
class WatchdogTest {
    private final BlockingQueue<MonitorStatus> statuses = new LinkedBlockingQueue<>();

    @Test
    void silenceIsBlindnessUntilTheNextFrameAndKeepsAnAlarm() throws InterruptedException {
        HifMonitor monitor = HifMonitor.start(TwinFeeder.network(), TwinFeeder.PLAN, new MonitorListener() {
            @Override
            public void onAlarm(Alarm alarm) {
                assertNotEquals(Alarm.Event.CLEARED, alarm.event());
            }

            @Override
            public void onStatus(MonitorStatus status) {
                statuses.add(status);
            }
        });
        assertFalse(monitor.hasWatched());
        TwinFeeder.HEALTHY.frames(0, 11).forEach(monitor::push);
        statuses.clear();

        try (Watchdog watchdog = monitor.startWatchdog()) {
            TwinFeeder.FAULTED.frames(11, 12).forEach(monitor::push);
            MonitorStatus blind = statuses.take();

            assertEquals(MonitorStatus.Kind.BLIND, blind.kind());
            assertTrue(watchdog.isOverdue());
            assertThat(blind.places()).containsExactlyInAnyOrderElementsOf(monitor.detectableCurrents().keySet());
            assertThat(monitor.detectableCurrents().values()).containsOnly(Double.POSITIVE_INFINITY);

            monitor.push(TwinFeeder.FAULTED.frames(12, 13).getFirst());
            assertEquals(MonitorStatus.Kind.WATCHING, statuses.take().kind());
        }
        assertThat(monitor.openAlarms()).hasSize(1);
        assertTrue(monitor.hasWatched());
    }

    @ParameterizedTest
    @CsvSource({"0.02,1.5", "4,12", "900,2700"})
    void itWaitsForThreeIntervalsOfASlowStream(double interval, double patience) {
        MeterPace pace = new MeterPace(TwinFeeder.PLAN);
        pace.patienceAfter(TwinFeeder.HEALTHY.exact(0));

        assertEquals(patience, pace.patienceAfter(TwinFeeder.HEALTHY.exact(interval)), 1e-9);
    }
}
