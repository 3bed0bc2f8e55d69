package org.openhif.planning;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityMap.Blindness;
import org.openhif.model.DetectabilityMap.Reason;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Status;
import org.openhif.simulation.Feeders;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openhif.planning.Substations.PHASES;
import static org.openhif.planning.Substations.at;
import static org.openhif.planning.Substations.current;
import static org.openhif.planning.Substations.map;
import static org.openhif.planning.Substations.voltage;

class BlindReasonsTest {
    private static final Pattern SITE = Pattern.compile("\\b(LD\\d|G)\\b|(\\w+) at side (\\d)|voltage of (\\w+)");

    private static List<Measurement> both(List<Measurement> some, List<Measurement> others) {
        return Stream.concat(some.stream(), others.stream()).distinct().toList();
    }

    /** The meters that a reader of the advice would fit. */
    private static List<Measurement> advised(List<Blindness> reasons) {
        return reasons.stream().flatMap(why -> SITE.matcher(why.advice()).results()).flatMap(site ->
                (site.group(4) != null ? voltage(site.group(4), PHASES)
                        : site.group(1) != null ? current(site.group(1), 0, 0.01, PHASES)
                        : current(site.group(2), Integer.parseInt(site.group(3)), 0.01, PHASES)).stream()).toList();
    }

    private static List<Blindness> assertAdviceHelps(Network network, List<Measurement> meters, String element) {
        List<Blindness> reasons = at(map(network, meters), element).blindness();
        assertThat(at(map(network, both(meters, advised(reasons))), element).blindness())
                .as("%s after %s, with %s", element, reasons, meters.stream().map(Measurement::id).toList()).isEmpty();
        return reasons;
    }

    private static List<Measurement> head() {
        return both(voltage("B0", PHASES), current("L1", 1, 0.01, PHASES));
    }

    @Test
    void unmeteredWyeLoadsHideALeakUpToTheNextCurrentMeter() {
        assertThat(assertAdviceHelps(Feeders.radial(0, 1, 2), both(head(), current("L3", 1, 0.01, PHASES)), "B2"))
                .containsExactly(new Blindness(Reason.UNMETERED_LOAD, "Meter LD1 and LD2."));
    }

    @Test
    void behindACoilOrAnIsolatedStarPointTheLoadsAreProbablyDelta() {
        for (double coil : new double[]{315, Double.NaN}) {
            Network network = Substations.of(1e-3 / 3, coil);

            assertThat(map(network, Substations.relays(0.01)).message()).contains("unmetered earthed-wye load",
                    "should probably state its loads as delta");
            assertThat(at(map(Feeders.threeWire(network), Substations.relays(0.01)), "B2").blind()).isFalse();
        }
    }

    @Test
    void aFeederWithoutACurrentMeterNeedsOneAtItsHead() {
        assertThat(assertAdviceHelps(Feeders.threeWire(Feeders.radial(0, 1, 0)), head(), "B3"))
                .containsExactly(new Blindness(Reason.NO_CURRENT, "Measure the current of L3 at side 1."));
    }

    @Test
    void twoPhaseCurrentsAreTooFew() {
        assertThat(assertAdviceHelps(Feeders.threeWire(Feeders.radial(0, 1)),
                both(voltage("B0", PHASES), current("L1", 1, 0.01, MeasuredPhase.A, MeasuredPhase.C)), "B2"))
                .extracting(Blindness::reason).containsExactly(Reason.PARTIAL_CURRENT);
    }

    @Test
    void withoutAnyMeterAllThatIsMissingIsNamed() {
        assertThat(assertAdviceHelps(Feeders.radial(0, 1), List.of(), "B2")).extracting(Blindness::reason)
                .containsExactly(Reason.NO_CURRENT, Reason.UNMETERED_LOAD, Reason.NO_VOLTAGE);
    }

    @Test
    void theSupplySideIsBlindAndTheMapIsInOrder() {
        DetectabilityMap map = map(Substations.compensated(), Substations.relays(0.01));

        assertThat(map.status()).isEqualTo(Status.OK);
        assertThat(at(map, "B2").blind()).isFalse();
        assertThat(assertAdviceHelps(Substations.compensated(), Substations.relays(0.01), "HV"))
                .extracting(Blindness::reason).containsExactly(Reason.SUPPLY_SIDE);
    }

    @Test
    void theAdviceEndsTheBlindnessOfRandomPlans() {
        Random random = new Random(1);
        for (int run = 0; run < 45; run++) {
            Network network = run % 3 == 0 ? Feeders.radial(0, 1, 0)
                    : run % 3 == 1 ? Feeders.threeWire(Feeders.radial(0, 1, 0)) : Substations.compensated();
            List<Measurement> meters = new ArrayList<>(random.nextInt(4) == 0 ? List.of() : voltage("B0", PHASES));
            for (int k = 1; k <= 3; k++) {
                List<Measurement> drawn = random.nextInt(3) == 0 ? current("LD" + k, 0, 0.01, PHASES)
                        : current("L" + k, 1 + random.nextInt(2), 0.01, PHASES);
                int flaw = random.nextInt(5);
                drawn.stream().filter(meter -> flaw > 2 || flaw == 1 && meter.phase() != MeasuredPhase.B
                        || flaw == 2 && meter.type() == MeasurementType.I).forEach(meters::add);
            }
            map(network, meters).places().stream().filter(place -> place.blind() && random.nextInt(6) == 0)
                    .forEach(place -> assertAdviceHelps(network, meters, place.element()));
        }
    }
}
