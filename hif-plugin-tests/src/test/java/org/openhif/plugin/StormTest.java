package org.openhif.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * One monitor follows nine feeders through a storm of silence, wrong clocks, bad data, changes of configuration, a full
 * disk and a kill, beside a tenth that fails. On each a fault begins to burn. For another storm, give -Dstorm.seed.
 */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it needs named pipes, and prlimit to stand in for a full disk")
@Timeout(240)
class StormTest {
    private static final long SEED = Long.getLong("storm.seed", 1);
    private static final int FEEDERS = 9;
    private static final double STORM_SECONDS = 10;
    /** A fault may go unnoticed for so long without a frame, and for so long of frames. */
    private static final double GRACE_SECONDS = 2;

    @TempDir
    Path folder;
    private final Random random = new Random(new SplittableRandom(SEED).nextLong());
    private final List<UnreliableFeed> feeds = new ArrayList<>();
    /** By feeder, as a count of its frames. */
    private final Map<String, Long> unnoticedSince = new HashMap<>();
    private final List<Object> options = new ArrayList<>();
    private RunningMonitor monitor;
    private Path log;

    /** The event is due in half an hour. Applied early, it would leave the fault's place without a sound meter. */
    @BeforeEach
    void prepare() throws IOException, InterruptedException {
        StringBuilder table = new StringBuilder("feeder,state-file,frames-file,pmu-source,pmu-source\n");
        for (int n = 0; n < FEEDERS; n++) {
            UnreliableFeed.Transport transport = UnreliableFeed.Transport.values()[n % 3];
            feeds.add(new UnreliableFeed(transport + "-" + n, transport, folder, STORM_SECONDS, random.nextLong()));
            table.append("%1$s,%1$s.state,%2$s\n".formatted(feeds.getLast().name(), feeds.getLast().cells()));
        }
        Files.writeString(folder.resolve("broken.csv"), ThreeBuses.header() + "0,oops\n");
        log = folder.resolve("log.jsonl");
        options.addAll(ThreeBuses.save(folder, "B2"));
        options.addAll(List.of("--output-file", log, "--save-interval", 1,
                "--blind-current", UnreliableFeed.FAULT_AMPERES / 2,
                "--feeders-file", Files.writeString(folder.resolve("feeders.csv"), table + "broken,,broken.csv,,\n"),
                "--events-file", Files.writeString(folder.resolve("events.csv"),
                        "time,element,action\n" + (long) (UnreliableFeed.now() + 1800) + ",L1,OPEN\n")));
        startMonitor();
    }

    private void startMonitor() throws IOException {
        feeds.forEach(UnreliableFeed::expectMonitor);
        unnoticedSince.clear();
        monitor = new RunningMonitor(0, options);
    }

    @AfterEach
    void end() {
        Optional.ofNullable(monitor).ifPresent(RunningMonitor::close);
        feeds.forEach(UnreliableFeed::close);
    }

    @Test
    void aBurningFaultIsAlarmedOrItsPlaceIsCalledBlind() throws IOException, InterruptedException {
        lookUntil("all to watch", StormTest::isWatching);
        lookUntil(UnreliableFeed.now() + 1.2); // for the next save

        double start = UnreliableFeed.now();
        feeds.forEach(feed -> feed.startStorm(start));
        lookUntil(start + random.nextDouble(STORM_SECONDS / 4));
        limitFiles(Files.size(log) + random.nextInt(300));
        lookUntil(start + STORM_SECONDS / 2);
        if (random.nextBoolean()) {
            limitFiles("unlimited");
        }
        lookUntil(start + random.nextDouble(STORM_SECONDS / 2, STORM_SECONDS * 3 / 4));
        monitor.close();
        startMonitor();
        lookUntil(start + STORM_SECONDS);

        // The faulted phase may count as blind to a second fault.
        lookUntil("all to alarm and see again", feeder -> isAlarmed(feeder) && !isBlindAt(feeder, "B"));
        assertThat(monitor.feeders().get(FEEDERS).get("message").asText()).contains("Blind everywhere", "broken.csv");
        monitor.process().toHandle().destroy();
        monitor.process().waitFor();
        List<JsonNode> lines = new ArrayList<>();
        for (String line : Files.readAllLines(log)) {
            lines.add(new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(line));
        }
        for (UnreliableFeed feed : feeds) {
            List<JsonNode> own = lines.stream().filter(line -> line.get("feeder").asText().equals(feed.name()))
                    .toList();
            assertThat(own).as(feed.toString())
                    .anyMatch(line -> line.path("event").asText().equals("RAISED") && isHazard(line));
            assertThat(own).as(feed.toString()).filteredOn(StormTest::isHazard).allMatch(StormTest::isTheFault);
            assertThat(own.getLast().get("message").asText()).isEqualTo("Blind everywhere: the monitor was stopped.");
        }
    }

    /** A write past this size fails part of the way, as on a full disk. */
    private void limitFiles(Object bytes) throws IOException, InterruptedException {
        assertEquals(0, new ProcessBuilder("prlimit", "--pid=" + monitor.process().pid(), "--fsize=" + bytes + ":")
                .start().waitFor());
    }

    private void lookUntil(double time) {
        monitor.await("the time to pass", () -> !look().isEmpty() && UnreliableFeed.now() >= time);
    }

    private void lookUntil(String what, Predicate<JsonNode> ofEach) {
        monitor.await(what + " in " + feeds, () -> look().stream().allMatch(ofEach));
    }

    /** Holds the monitor to its promise, at this moment. */
    private List<JsonNode> look() {
        double asked = UnreliableFeed.now();
        List<JsonNode> feeders = items(monitor.feeders()).limit(FEEDERS).toList();
        double answered = UnreliableFeed.now();
        for (int n = 0; n < FEEDERS; n++) {
            UnreliableFeed feed = feeds.get(n);
            JsonNode feeder = feeders.get(n);
            Supplier<String> situation = () -> feed + "\n" + feeder + "\n" + monitor.printed();
            assertTrue(answered > feed.faultStart() || items(feeder.get("alarms")).noneMatch(StormTest::isHazard),
                    situation);
            // On a busy machine it may still be at the frames from before the fault.
            double behind = feed.faultStart() - feeder.path("time").asDouble();
            if (asked < feed.faultStart() || isAlarmed(feeder) || isBlindAt(feeder, "A")) {
                unnoticedSince.remove(feed.name());
            } else {
                long frames = feeder.get("frames").asLong();
                assertTrue(feeder.get("silenceSeconds").asDouble() < GRACE_SECONDS, situation);
                unnoticedSince.computeIfPresent(feed.name(), (name, since) -> behind > 0 && behind < 60 ? null : since);
                assertTrue(frames - unnoticedSince.computeIfAbsent(feed.name(), name -> frames)
                        < GRACE_SECONDS * ThreeBuses.RATE, situation);
            }
        }
        return feeders;
    }

    private static Stream<JsonNode> items(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false);
    }

    private static boolean isWatching(JsonNode feeder) {
        return feeder.get("state").asText().equals("WATCHING");
    }

    private static boolean isHazard(JsonNode line) {
        return line.get("kind").asText().matches("HIGH_IMPEDANCE_FAULT|OPEN_CONDUCTOR");
    }

    private static boolean isTheFault(JsonNode alarm) {
        return alarm.get("kind").asText().equals("HIGH_IMPEDANCE_FAULT") && alarm.get("phase").asText().equals("A")
                && items(alarm.get("suspects")).anyMatch(suspect -> suspect.asText().matches("B2|L1|L2"));
    }

    private static boolean isAlarmed(JsonNode feeder) {
        return items(feeder.get("alarms")).anyMatch(StormTest::isTheFault);
    }

    /** On a phase of the fault's bus. A monitor that has just been started claims nothing until its first frame. */
    private static boolean isBlindAt(JsonNode feeder, String phase) {
        return feeder.get("frames").asLong() == 0 && !isWatching(feeder) || items(feeder.get("blindPlaces"))
                .anyMatch(place -> place.get("element").asText().equals("B2")
                        && place.get("phase").asText().equals(phase));
    }
}
