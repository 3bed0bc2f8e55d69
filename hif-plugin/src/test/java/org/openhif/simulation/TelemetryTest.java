package org.openhif.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.openhif.io.json.ScenarioFile;
import org.openhif.model.Conditions;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Reporting;
import org.openhif.model.Scenario;

class TelemetryTest {
    private static final Scenario.LoadChange STEP = new Scenario.LoadChange("LD3", null, 25, 1e9, 2);

    /** The reports of a load's power by their times, over 130 s in which it doubles at 25 s. */
    private static NavigableMap<Double, Double> reports(Reporting reporting, Conditions conditions) {
        Rig rig = Rig.of(Rig.feeder(), new MeterPlan(List.of(
                new Measurement("P", "LD3", 0, MeasuredPhase.A, MeasurementType.P, 0, 1).withReporting(reporting))));
        double before = rig.network().getLoad("LD3").getP0() / 3;
        NavigableMap<Double, Double> reports = new TreeMap<>();
        rig.frames(Rig.scenario(130, 1, conditions, STEP)).stream().filter(frame -> !Double.isNaN(frame.values()[0]))
                .forEach(frame -> reports.put(frame.time(), Math.rint(frame.values()[0] / before * 1e5) / 1e5));
        return reports;
    }

    @Test
    void aScanGivesTheValueOfItsInstant() {
        NavigableMap<Double, Double> reports = reports(new Reporting(10, 0, 0), Conditions.EXACT);
        assertThat(reports).hasSize(13).allSatisfy((time, value) -> {
            assertEquals(reports.firstKey(), time % 10);
            assertEquals(time < 25 ? 1 : 2, value);
        });
    }

    @Test
    void aDeadbandReportsAChangeAndOnceAMinute() {
        assertEquals(Map.of(0.0, 1.0, 25.0, 2.0, 85.0, 2.0), reports(new Reporting(0, 5, 0), Conditions.EXACT));
    }

    /** Between the frames at 24 and 25 s the step counts half, so the first minute has 35.5 s of it. */
    @Test
    void aMeanCoversTheIntervalUpToItsTime() {
        assertEquals(Map.of(60.0, 1.59167, 120.0, 2.0), reports(new Reporting(0, 0, 60), Conditions.EXACT));
    }

    @Test
    void aHistorianRepeatsTheLastReport() {
        Reporting scan = new Reporting(10, 0, 0);
        NavigableMap<Double, Double> sparse = reports(scan, Conditions.IDEAL);
        assertThat(reports(scan, ScenarioFile.of(Map.of("conditions", Map.of("repeatValues", true))).conditions()))
                .hasSize(130 - sparse.firstKey().intValue())
                .allSatisfy((time, value) -> assertEquals(sparse.floorEntry(time).getValue(), value));
    }
}
