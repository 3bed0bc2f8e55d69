package org.openhif.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.powsybl.iidm.network.Network;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.io.csv.FramesWriter;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Conditions;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Reporting;
import org.openhif.model.Scenario;
import org.openhif.simulation.Rig;

/** hif-analysis on SCADA points that are scanned every 4 s, each bus on its own clock, and report by exception. */
class OwnClocksTest {
    private static final Reporting SCADA = new Reporting(4, 0.5, 0);

    @TempDir
    Path folder;

    /** A load doubles at 50 s, and a fault burns from 120 to 180 s. */
    private Itools analyse(Reporting stated, Object... options) throws IOException {
        Network network = Rig.feeder();
        MeterPlan plan = new MeterPlan(Rig.of(network).plan().measurements().stream()
                .filter(meter -> !meter.type().isAngle()).toList());
        Path frames = folder.resolve("frames.csv");
        try (OutputStream out = Files.newOutputStream(frames)) {
            Rig.of(network, reporting(plan, SCADA)).frames(Rig.scenario(241, 1, Conditions.IDEAL,
                    new Scenario.LoadChange("LD3", null, 50, 1e9, 2), Rig.steady("L5", Phase.B, 120, 60, 5)))
                    .forEach(new FramesWriter(out, plan)::write);
        }
        network.write("XIIDM", null, folder.resolve("feeder.xiidm"));
        MeasurementsFile.write(reporting(plan, stated), folder.resolve("meters.csv"));
        return Itools.run("hif-analysis", "--case-file", folder.resolve("feeder.xiidm"), "--measurements-file",
                folder.resolve("meters.csv"), "--frames-file", frames, "--output-format", "JSONL", List.of(options));
    }

    private static MeterPlan reporting(MeterPlan plan, Reporting reporting) {
        return new MeterPlan(plan.measurements().stream().map(meter -> meter.withReporting(reporting)).toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFaultIsFoundInItsIntervalsAndALoadStepIsNoFinding(boolean stated) throws IOException {
        Itools run = analyse(stated ? SCADA : Reporting.UNSTATED, "--frame-interval", 30);
        assertThat(run.records()).hasSize(8).allSatisfy(verdict -> {
            int end = verdict.get("time").asInt();
            assertEquals("OK", verdict.get("status").asText());
            assertEquals(end == 150 || end == 180 ? List.of("HIGH_IMPEDANCE_FAULT") : List.of(),
                    verdict.get("findings").findValuesAsText("kind"), verdict::toString);
        });
        assertEquals(!stated, run.err().contains("Assumed from the readings"), run.err());
    }

    @Test
    void theMapTakesEachMetersFirstReadingAndGivesSlowMetersTheirTime() {
        Path rural = Itools.EXAMPLES.resolve("rural");
        List<Object> map = List.of("hif-detectability", "--case-file", rural.resolve("network.dss"),
                "--measurements-file", rural.resolve("meters.csv"), "--frames-file", rural.resolve("scada.csv"));
        assertThat(Itools.run(map).out()).startsWith("All 31 places are blind");
        Itools both = Itools.run(map, "--frames-file", rural.resolve("customers.csv"));
        assertThat(both.out()).startsWith("3 of 31 places are blind").contains("In 3600 s");
        assertThat(both.err()).contains("given 3600 s");
    }

    @Test
    void withoutTheOptionItSaysWhatItDid() throws IOException {
        assertThat(analyse(SCADA).err()).contains("Each frame is a mean over 4 s");
        assertThat(analyse(Reporting.UNSTATED).err()).contains("--frame-interval puts their readings together");
    }
}
