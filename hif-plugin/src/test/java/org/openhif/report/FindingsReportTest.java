package org.openhif.report;

import org.junit.jupiter.api.Test;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Magnitude;
import org.openhif.model.MonitorStatus;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.simulation.Rig;

import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;

/** What a monitor's page says of given findings. */
class FindingsReportTest {
    private static final List<String> LINES = List.of("L2", "L3");
    private static final Magnitude AMPERES = new Magnitude(2, 1.9, 2.1, "A");
    private static final Magnitude OHMS = new Magnitude(3500, 3300, 3700, "ohm");

    private final Rig rig = Rig.of(Rig.feeder());
    private final Feeder feeder = new Feeder(rig.network(), rig.model().grid(), rig.model().meters());
    private final MonitorReport report = new MonitorReport(feeder);

    private static Finding finding(FindingKind kind, Magnitude current, Phase... phases) {
        return new Finding(kind, phases.length == 1 ? phases[0] : null, LINES, LINES, current, 10, List.of(), "",
                List.of(phases), current == null ? null : OHMS);
    }

    private String page(Finding... findings) {
        for (int k = 0; k < findings.length; k++) {
            report.onAlarm(new Alarm(k + 1, 1, Alarm.Event.RAISED, 0.9, findings[k]));
        }
        return report.html();
    }

    @Test
    void anOpenConductorLeadsALaterBadReadingAndHasAGapOnEachSuspect() {
        String page = page(finding(FindingKind.OPEN_CONDUCTOR, null, Phase.B), new Finding(FindingKind.BAD_MEASUREMENT,
                Phase.A, List.of(rig.power("L1", Phase.A)), List.of(), null, 99, List.of(), ""));

        assertThat(page).contains("Act now", "<h1>Open conductor on phase B along line L2 to L3</h1>",
                "treat both ends as down and live", "No current to earth is seen",
                "The buses there are B1, B2 and B3.", "class=\"mark open\"");
        assertThat(page.split("<g class=\"gap\">")).hasSize(LINES.size() + 1);
    }

    @Test
    void namesStandBesideIdsWhereTheNetworkHasThem() {
        rig.network().getLine("L2").setName("Mill Road");
        rig.network().getIdentifiable("B1").setName("Mill");
        Advice advice = new Advice(finding(FindingKind.OPEN_CONDUCTOR, null, Phase.B),
                new Feeder(rig.network(), rig.model().grid(), rig.model().meters()));

        assertThat(advice.title()).endsWith("along line Mill Road to L3");
        assertThat(String.join(" ", advice.actions())).contains("Patrol Mill Road (L2) and L3", "Mill (B1), B2 and B3");
    }

    @Test
    void oneThatHasLandedGivesItsCurrentAndResistance() {
        assertThat(page(finding(FindingKind.OPEN_CONDUCTOR, AMPERES, Phase.A, Phase.C)))
                .contains("Open conductors on phases A and C", "It touches the ground", "about 2 A", "about 3.5 kΩ");
    }

    @Test
    void aFaultBetweenPhasesIsNoCurrentToEarth() {
        assertThat(page(finding(FindingKind.HIGH_IMPEDANCE_FAULT, AMPERES, Phase.A, Phase.B)))
                .contains("<h1>High-impedance fault between phases A and B near line L2</h1>", "3.5 kΩ")
                .doesNotContain("current to earth", "<g class=\"gap\">");
    }

    @Test
    void aWrongSwitchSendsNoCrew() {
        assertThat(page(finding(FindingKind.PARAMETER_ERROR, null, Phase.A, Phase.B, Phase.C)))
                .contains("<h1>Open switch along line L2 to L3</h1>", "the network file has them closed")
                .doesNotContain("Act now", "impedance or tap");
    }

    @Test
    void theSupplySideIsNamedButNeedsNoCheck() {
        report.onStatus(new MonitorStatus(0, MonitorStatus.Kind.WATCHING, "", List.of(new Place("B0", Phase.A))));
        report.add(0, new MonitorTrace(0, 1, 5, List.of()), feeder, () -> StateEstimation.run(rig.network(),
                Readings.of(rig.plan()).withFrames(List.of(rig.model().nominalFrame()))).last());

        assertThat(page()).contains("Nothing found", "It does not watch the supply side, B0.");
    }
}
