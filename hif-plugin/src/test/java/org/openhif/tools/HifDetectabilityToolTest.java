package org.openhif.tools;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.io.json.Json;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.Phase;
import org.openhif.model.Placement;
import org.openhif.simulation.Feeders;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import static org.assertj.core.api.Assertions.assertThat;

class HifDetectabilityToolTest {
    private static final List<Object> EXAMPLE = List.of("hif-detectability", "--case-file",
            Itools.EXAMPLES.resolve("ieee33.xiidm"), "--measurements-file", Itools.EXAMPLES.resolve("meters.csv"));

    @TempDir
    Path folder;

    private List<Object> small() {
        Path file = folder.resolve("small.xiidm");
        Feeders.threeWire(Feeders.radial(0, 1)).write("XIIDM", null, file);
        return List.of("hif-detectability", "--case-file", file);
    }

    @Test
    void writesALineForEachPlaceOfEachMap() {
        List<JsonNode> lines = Itools.run(EXAMPLE, "--output-format", "JSONL", "--contingencies-file",
                Itools.EXAMPLES.resolve("contingencies.json")).records();

        // 33 buses and 32 lines; the two laterals have 4 and 8 of each.
        assertThat(lines.stream().collect(Collectors.groupingBy(line -> line.path("contingency").asText(),
                Collectors.counting()))).isEqualTo(Map.of("", 195L, "lateral 19", 171L, "lateral 26", 147L));
        assertThat(lines.getFirst().fieldNames()).toIterable().containsExactly("element", "phase", "noiseFloor",
                "smallestInFrame", "smallestInWindow", "indistinguishable", "resistanceInFrame", "resistanceInWindow",
                "blindness", "vulnerability");
    }

    @Test
    void placedPmusBecomeAMeasurementsFileUnderWhichABlindPlaceHasNoFloor() throws IOException {
        Path meters = folder.resolve("pmus.csv");

        Itools placed = Itools.run(small(), "--no-meters", "--pmus", 1, "--output-measurements-file", meters,
                "--placement-file", folder.resolve("p.csv"));

        assertThat(placed.out()).startsWith("All 15 places are blind.").containsPattern("G +B0 +0 ");
        assertThat(Files.readAllLines(folder.resolve("p.csv")).getLast()).startsWith("1,G,,B0,0,");

        // Moved to the head of the line, the PMU no longer sees a leak at the source's own bus.
        Files.writeString(meters, Files.readString(meters).replace(",G,,", ",L1,1,"));
        assertThat(Itools.run(small(), "--measurements-file", meters, "--output-format", "JSONL").records())
                .allMatch(line -> line.get("noiseFloor").isNull() == line.get("element").asText().equals("B0"));
        assertThat(Itools.run(small(), "--measurements-file", meters, "--output-format", "CSV").out())
                .contains("\n,BLIND,B0,A,,,", "\n,OK,B1,A,0.", ",SUPPLY_SIDE,Measure the current of G.,,");
    }

    @Test
    void placesPmusForBreaksAndReportsWhyPlacesAreBlind() throws IOException {
        Path report = folder.resolve("map.html");

        assertThat(Itools.run(small(), "--no-meters", "--pmus", 2, "--objective", "breaks", "--report-file", report)
                .out()).contains("A break is seen on 0 of 6 wires.", "Measure the current of L1 at side 1.")
                .containsPattern("L2 +2 +B2 +0 +1.0");
        assertThat(report).content().contains("Why places are blind", "no current is measured upstream",
                "Broken conductors", ">Breaks</button>");
    }

    @Test
    void aResultOfTheFirstReleaseStillOpens() throws IOException {
        assertThat(Json.mapper().readValue("""
                {"element": "B", "phase": "A", "noiseFloor": 1, "smallestInFrame": 6, "smallestInWindow": 2,
                 "indistinguishable": []}""", DetectabilityMap.Entry.class))
                .isEqualTo(new DetectabilityMap.Entry("B", Phase.A, 1, 6, 2, List.of(), null));
        assertThat(Json.mapper().readValue("{\"blind\": 1, \"worst\": 3, \"mean\": 2}", Placement.Floors.class))
                .isEqualTo(new Placement.Floors(1, 3, 2));
    }

    @Test
    void aContingencyListMayHaveItsKeysInAnyOrderAndItsEndingInCapitals() throws IOException {
        Path list = Files.writeString(folder.resolve("LIST.JSON"), """
                {"contingencies": [{"elements": [{"id": "L2", "type": "LINE"}], "id": "end"}], "name": "n",
                 "type": "default", "version": "1.0"}""");

        assertThat(Itools.run(small(), "--contingencies-file", list).out()).containsPattern("end +3 .* of 9 places");
    }

    @Test
    void wrongInputIsNamed() throws IOException {
        Path list = Files.writeString(folder.resolve("list.json"),
                Files.readString(Itools.EXAMPLES.resolve("contingencies.json")));

        assertThat(Itools.run(small(), "--contingencies-file", list).err()).contains("Contingency 'lateral 19' names");
        assertThat(Itools.run(small(), "--contingencies-file", Files.writeString(list, "{")).err())
                .contains("list.json, line 1: not valid JSON");
        assertThat(Itools.run(small(), "--contingencies-file", Files.writeString(list, """
                {"type": "default", "version": "1.0", "name": "n", "contingencies": [{"elements": []}]}""")).err())
                .contains("list.json: cannot be read as a contingency list: a name, id, type or list is missing");
        assertThat(Itools.run(small(), "--objective", "mean").err()).contains("--objective needs --pmus");
        assertThat(Itools.run(small(), "--probability", 1).err()).contains("--probability: probability must be");
    }
}
