package org.openhif.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.TwinFeeder;
import org.openhif.model.Frame;

class HifMonitorToolTest {
    @TempDir
    Path folder;
    private List<Object> twin;

    @BeforeEach
    void saveFeeder() {
        twin = TwinFeeder.save(folder);
    }

    private Itools monitor(List<List<Frame>> parts, Object... options) throws IOException {
        Path frames = Files.writeString(folder.resolve("frames.csv"),
                TwinFeeder.csv(parts.stream().flatMap(List::stream).toList()));
        return Itools.run("hif-monitor", twin, "--frames-file", frames, List.of(options));
    }

    private static List<JsonNode> alarms(List<JsonNode> lines) {
        return lines.stream().filter(line -> line.has("event") && !line.get("event").asText().equals("UPDATED"))
                .toList();
    }

    @Test
    void warmsUpThenRaisesAndClearsOneAlarm() throws IOException {
        List<List<Frame>> parts = List.of(TwinFeeder.HEALTHY.frames(0, 12), TwinFeeder.FAULTED.frames(12, 14),
                TwinFeeder.HEALTHY.frames(14, 20));
        List<JsonNode> lines = monitor(parts, "--output-format", "JSONL").records();

        assertEquals("WARMING_UP", lines.getFirst().get("kind").asText());
        assertThat(alarms(lines)).extracting(line -> line.get("id") + " " + line.get("event").asText())
                .containsExactly("1 RAISED", "1 CLEARED");
        JsonNode raised = alarms(lines).getFirst();
        assertEquals("HIGH_IMPEDANCE_FAULT", raised.get("kind").asText());
        assertEquals("A", raised.get("phase").asText());
        assertEquals("B", raised.at("/suspects/0").asText());
        assertThat(raised.get("time").asDouble()).isBetween(12.0, 12.5);
        assertEquals(5, raised.get("current").asDouble(), 1.5);
        assertThat(monitor(parts).out()).containsSubsequence("Alarm 1 RAISED", "Alarm 1 CLEARED", "Alarms raised: 1");
    }

    @Test
    void aRunThatNeverWatchedGivesNoVerdict() throws IOException {
        List<List<Frame>> parts = List.of(TwinFeeder.HEALTHY.frames(0, 1));

        assertThat(monitor(parts).out().lines().toList().getLast()).contains("No verdict");
        assertThat(monitor(parts, "--output-format", "JSONL").records().getLast().get("message").asText())
                .contains("before anything was watched");
    }

    @Test
    void followsTheSwitchingOfAnEventsFile() throws IOException {
        List<List<Frame>> parts = List.of(TwinFeeder.HEALTHY.frames(0, 12), TwinFeeder.SWITCHED.frames(12, 24),
                new TwinFeeder(true, 5).frames(24, 25));
        Path events = Files.writeString(folder.resolve("events.csv"), "time,element,action\n12,AB2,OPEN\n");

        List<JsonNode> told = alarms(monitor(parts, "--output-format", "JSONL", "--events-file", events).records());
        List<JsonNode> untold = monitor(parts, "--output-format", "JSONL").records();

        assertThat(told).singleElement().matches(alarm -> alarm.get("time").asDouble() >= 24);
        assertThat(untold).anyMatch(line -> Math.abs(line.get("time").asDouble() - 13) <= 1);
    }

    @Test
    void resumesWithoutWarmingUpAndAddsToItsLog() throws IOException {
        Path log = folder.resolve("alarms.csv");
        Path events = Files.writeString(folder.resolve("events.csv"), "time,element,action\n1,AB2,OPEN\n");
        Object[] options = {"--state-file", folder.resolve("state"), "--output-file", log, "--events-file", events};

        monitor(List.of(TwinFeeder.HEALTHY.frames(0, 1), TwinFeeder.SWITCHED.frames(1, 14)), options);
        String first = Files.readString(log);
        Itools second = monitor(List.of(TwinFeeder.SWITCHED.frames(14, 15), new TwinFeeder(true, 5).frames(15, 16)),
                options);

        assertEquals(0, second.status(), second.err());
        assertThat(first).startsWith("time,id,event").contains("WARMING_UP");
        assertThat(log).content().startsWith(first);
        assertThat(Files.readString(log).substring(first.length())).contains(",1,RAISED,")
                .doesNotContain("WARMING_UP", "time,id");
    }

    @Test
    void refusesAndKeepsTheStateOfAnotherPlan() throws IOException {
        Path state = folder.resolve("state");
        monitor(List.of(TwinFeeder.HEALTHY.frames(0, 1)), "--state-file", state);
        byte[] saved = Files.readAllBytes(state);
        Path meters = folder.resolve("meters.csv");
        Files.write(meters, Files.readAllLines(meters).subList(0, 50));

        Itools run = monitor(List.of(TwinFeeder.HEALTHY.frames(1, 2)), "--state-file", state);

        assertEquals(3, run.status());
        assertThat(run.err().lines().toList().getLast()).startsWith("error: " + state).contains("plan");
        assertThat(state).hasBinaryContent(saved);
    }
}
