package org.openhif.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.powsybl.iidm.network.Network;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.model.Conditions;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.simulation.Rig;

/** Real feeders with a few PMUs, and with regulators, capacitors and delta loads behind the event. */
class IeeeFeederAlarmsTest {
    private static final Path DATA = Path.of(System.getProperty("opendss", "../../shared/data/opendss"));

    private static Rig rig(String deck, String pmus) {
        assumeTrue(Files.exists(DATA.resolve(deck)), "skipped: there is no file " + DATA.resolve(deck));
        return Rig.withPmus(Network.read(DATA.resolve(deck)), lines(pmus).toArray(String[]::new));
    }

    private static List<String> lines(String names) {
        return Arrays.stream(names.split(" ")).map(name -> "line." + name).toList();
    }

    /** Each zone is the lines between two PMUs, or between a PMU and a branching, in the feeder's diagram. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ieee13/IEEE13Nodeckt.dss   | 650632 671684 692675 645646  | 650632 | A | 650632
            ieee13/IEEE13Nodeckt.dss   | 650632 671684 692675 645646  | 670671 | C | 632670 670671
            ieee13/IEEE13Nodeckt.dss   | 650632 671684 692675 645646  | 632670 | B | 632670 670671 671692
            ieee123/Run_IEEE123Bus.DSS | l115 l13 l45 l65 l84 l105 l30 | l55    | B | sw2 l116 l52 l53 l55 l58
            ieee123/Run_IEEE123Bus.DSS | l115 l13 l45 l65 l84 l105 l30 | l24    | C | l19 l22 l24 l26
            """)
    void findsAndPlacesABreak(String deck, String pmus, String line, Phase phase, String zone) {
        Rig rig = rig(deck, pmus);
        List<Frame> frames = rig.frames(Rig.scenario(0.6, 30, Conditions.FIELD,
                new Scenario.Break("line." + line, phase, 0.3)));
        Finding raised = new Log(rig).push(frames).only(FindingKind.OPEN_CONDUCTOR).finding();

        for (Finding finding : List.of(raised, rig.judge(frames.getLast()).findings().getFirst())) {
            assertEquals(phase, finding.phase(), finding::description);
            assertThat(finding.suspects()).containsExactlyInAnyOrderElementsOf(lines(zone));
        }
    }

    /** With the PMUs of l4, l6 and l14, the laterals of bus 702 are one zone and all beyond bus 708 another. */
    @ParameterizedTest
    @CsvSource({"l25,C,l30", "l30,A,l25"})
    void findsAnEarthFaultOnTheUnearthed37BusFeeder(String line, Phase phase, String otherZone) {
        Rig rig = rig("ieee37/ieee37.dss", "l35 l4 l6 l14");
        Log log = new Log(rig).push(rig.frames(Rig.scenario(11, 30, Conditions.FIELD,
                Scenario.Fault.ofResistance("line." + line, phase, 10, 9, 1000))));

        assertEquals(10.25, log.onlyFault("line." + line, phase).time(), 0.25);
        assertThat(log.lastWord().suspects()).doesNotContainAnyElementsOf(lines(otherZone));
        assertEquals(1000, log.lastWord().resistance().value(), 100);
    }
}
