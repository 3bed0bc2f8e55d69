package org.openhif.planning;

import org.junit.jupiter.api.Test;
import org.openhif.estimation.PreparedModel;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Place;
import org.openhif.simulation.Feeders;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;

/** Against the correlation of every pair of places, from one solve for each. */
class LookAlikePlacesTest {
    private static final double SCORE = 5.5;
    private static final double LEAST_COSINE = Math.sqrt(1 - 9 / (SCORE * SCORE));

    /** Every load is metered, but only four lines. */
    private static Stream<Measurement> thinned() {
        return Feeders.paperPlan().measurements().stream().filter(meter -> meter.side() == 0
                || meter.side() == 1 && Set.of("L1-2", "L6-7", "L6-26", "L13-14").contains(meter.element()));
    }

    private static void assertAgrees(Stream<Measurement> meters, double tolerance) {
        NetworkModel network = NetworkModel.of(Feeders.ieee33(), new MeterPlan(meters.toList()));
        PreparedModel model = PreparedModel.of(network.grid(), network.meters());
        Probes probes = new Probes(model, model.nominalFrame(), 2);
        LookAlikePlaces lookAlikes = new LookAlikePlaces(model.grid(), probes, SCORE);
        Sensitivity exact = probes.sensitivity();
        List<Place> places = exact.places();
        int named = 0;
        for (int place = 0; place < places.size(); place++) {
            double[] weighed = exact.weigh(exact.direction(place));
            List<String> found = lookAlikes.of(place);
            named += found.size();
            for (int other = 0; other < places.size(); other++) {
                double cosine = exact.dot(other, weighed) * exact.noiseFloor(place) * exact.noiseFloor(other);
                if (other != place && places.get(other).phase() == places.get(place).phase()
                        && Math.abs(cosine - LEAST_COSINE) > tolerance) {
                    assertThat(found.contains(places.get(other).element()))
                            .as("%s with %s at %f", places.get(place), places.get(other), cosine)
                            .isEqualTo(cosine > LEAST_COSINE);
                }
            }
        }
        assertThat(named).isGreaterThan(places.size());
    }

    @Test
    void isExactWhereEachReadingHasItsOwnProbe() {
        assertAgrees(thinned(), 1e-4);
    }

    @Test
    void isCloseWhereReadingsShareProbes() {
        assertAgrees(IntStream.range(0, 8).boxed().flatMap(copy -> thinned().map(m -> new Measurement(m.id() + copy,
                m.element(), m.side(), m.phase(), m.type(), m.stdDev(), m.stdDevPercent()))), 0.04);
    }
}
