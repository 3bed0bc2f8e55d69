package org.openhif.monitoring;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MonitorStatus;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.B;

class MonitorStateTest {
    private static final Rig RIG = Rig.of(Feeders.radial(0, 1));
    /** A fault from 11 to 14 s, and another from 16.5 s on. */
    private static final List<Frame> FRAMES = RIG.frames(Rig.scenario(18, 60, Conditions.FIELD,
            Rig.steady("B2", B, 11, 3, 2), Rig.steady("B1", B, 16.5, 9, 2)));

    private static byte[] savedAt(double time) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Log(RIG).push(FRAMES, 0, time).monitor.save(out);
        return out.toByteArray();
    }

    private static String refusal(Rig rig, byte[] state) {
        return assertThrows(InputException.class, () -> new Log(rig).monitor.restore(new ByteArrayInputStream(state)))
                .getMessage();
    }

    private static void assertResumesInTheFirstFault(InputStream state) throws IOException {
        Log log = new Log(RIG);
        log.monitor.restore(state);
        log.push(FRAMES, 12.5, 18);
        assertEquals(List.of("1 CLEARED B2", "2 RAISED B1"), log.alarms.stream()
                .filter(alarm -> alarm.event() != Alarm.Event.UPDATED)
                .map(alarm -> alarm.id() + " " + alarm.event() + " " + alarm.finding().suspects().getFirst()).toList(),
                log::toString);
        assertEquals(11, log.alarms.getFirst().onset(), 0.1);
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getFirst().kind(), log::toString);
    }

    @Test
    void resumesWithoutAWarmUpAndWithItsOpenAlarm() throws IOException {
        assertResumesInTheFirstFault(new ByteArrayInputStream(savedAt(12)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void opensTheSampleOfEachVersion(int version) throws IOException {
        try (InputStream sample = getClass().getResourceAsStream("monitor-" + version + ".state")) {
            assertResumesInTheFirstFault(sample);
        }
    }

    @Test
    void aStateSavedInTheWarmUpWarmsUpAgain() throws IOException {
        for (double time : new double[]{0, 5}) {
            Log log = new Log(RIG);
            log.monitor.restore(new ByteArrayInputStream(savedAt(time)));
            assertEquals(MonitorStatus.Kind.WARMING_UP, log.push(FRAMES, 5, 6).statuses.getFirst().kind());
        }
    }

    @Test
    void anAlarmOutlivesAChangeOfTheNetwork() {
        Log log = new Log(RIG).push(FRAMES, 0, 12);
        log.monitor.reconfigure(RIG.on(Feeders.radial(0, 1)).model());
        log.push(FRAMES, 12, 16).onlyFault("B2", B);
        assertEquals(15, log.all(Alarm.Event.CLEARED).getFirst().time(), 1.5);
    }

    @Test
    void refusesTheStateOfAnotherNetworkOrPlan() throws IOException {
        byte[] state = savedAt(1);
        Network rebuilt = Feeders.radial(0, 1);
        rebuilt.getLine("L2").setR(0.5);
        assertTrue(refusal(RIG.on(rebuilt), state).contains("another network: branch 'L2' has other data"));
        assertTrue(refusal(Rig.of(Feeders.radial(0, 1, 2)), state).contains("another network: branch 'L3' is new"));
        assertTrue(refusal(RIG.withVoltages("B2"), state).contains("another meter plan: meter 'U:B2:A' is new"));
    }

    @Test
    void refusesOtherFilesLaterVersionsAndAnyDamage() throws IOException {
        byte[] state = savedAt(1);
        assertTrue(refusal(RIG, new byte[0]).contains("no state file"));
        assertTrue(refusal(RIG, "Open HIF monitor state, version 3\n".getBytes(StandardCharsets.US_ASCII))
                .contains("format version 3"));
        for (int at = 50; at < state.length; at += 97) {
            assertTrue(refusal(RIG, Arrays.copyOf(state, at)).contains("damaged"));
            byte[] flipped = state.clone();
            flipped[at] ^= (byte) 0xff;
            assertTrue(refusal(RIG, flipped).contains("damaged"));
        }
    }
}
