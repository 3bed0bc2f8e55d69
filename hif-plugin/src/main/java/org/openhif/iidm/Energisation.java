package org.openhif.iidm;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

/**
 * Tells from a frame which injections are sources, where its readings contradict the network file. An island is a part
 * of the network that closed branches hold together, live or not.
 */
final class Energisation {
    /** In per unit: a voltage above the first shows a live island, and one under the second a dead one. */
    private static final double LIVE = 0.5;
    private static final double DEAD = 0.05;
    /** A current or power flows if its reading is so many standard deviations from zero. */
    private static final double FLOWING = 5;

    private final Grid filed;
    private final Grid whole;
    private final List<Integer> generation;
    private final List<Meter> meters;
    private final BitSet idle;

    /** What the meters of one island show. */
    private static final class Signs {
        private int voltages;
        private int live;
        private int dead;
        private boolean flowing;
        /** An injection that is read to deliver power, or -1. */
        private int delivering = -1;

        /** Voltages decide, since a meter that has lost its supply may go on showing its last power. */
        boolean showLive() {
            return voltages > 0 ? 2 * live > voltages : flowing;
        }

        boolean showDead() {
            return voltages > 0 && dead == voltages && !flowing;
        }
    }

    /**
     * @param filed      the grid as the network file has it
     * @param whole      the same with every injection as a source, so that all islands are numbered
     * @param generation the injections that can generate, the strongest first
     */
    Energisation(Grid filed, Grid whole, List<Integer> generation, List<Meter> meters) {
        this.filed = filed;
        this.whole = whole;
        this.generation = generation;
        this.meters = meters;
        idle = idleUnits();
    }

    /**
     * The islands that are one unit with at most its transformer, and have no voltage meter. Transmission files leave a
     * stopped unit so, with its regulator still on.
     */
    private BitSet idleUnits() {
        int[] injections = new int[whole.slackBuses().size()];
        whole.injections().forEach(injection -> injections[whole.island(injection.bus())]++);
        BitSet units = new BitSet();
        IntStream.range(0, injections.length).filter(island -> injections[island] == 1).forEach(units::set);
        Stream.concat(whole.branches().stream().filter(branch -> branch.kind() == Branch.Kind.LINE)
                                .flatMap(line -> line.terminals().stream()).map(Branch.Terminal::bus),
                        meters.stream().filter(meter -> meter.measurement().type().isVoltage() && meter.isLive(whole))
                                .map(Meter::bus))
                .mapToInt(whole::island).filter(island -> island >= 0).forEach(units::clear);
        return units;
    }

    /** Whether readings could change anything: not in one live island that holds every injection. */
    static boolean isOpenToDoubt(Grid grid) {
        return grid.slackBuses().size() > 1 || grid.injections().stream().anyMatch(it -> grid.island(it.bus()) < 0);
    }

    static BitSet sources(Grid grid) {
        BitSet sources = new BitSet();
        IntStream.range(0, grid.injections().size()).filter(k -> grid.injections().get(k).source())
                .forEach(sources::set);
        return sources;
    }

    /** The injections that are sources under these readings. If all islands read dead, the file's sources stay. */
    BitSet sources(double[] values) {
        BitSet sources = sources(filed);
        List<Signs> islands = read(values);
        BitSet fed = new BitSet();
        sources.stream().map(this::island).forEach(fed::set);
        Stream<Integer> delivering = islands.stream().map(signs -> signs.delivering).filter(k -> k >= 0);
        for (int k : Stream.concat(generation.stream(), delivering).toList()) {
            if (!fed.get(island(k)) && islands.get(island(k)).showLive()) {
                sources.set(k);
                fed.set(island(k));
            }
        }
        BitSet running = (BitSet) sources.clone();
        sources.stream().filter(k -> islands.get(island(k)).showDead()
                || idle.get(island(k)) && !islands.get(island(k)).flowing).forEach(running::clear);
        return running.isEmpty() ? sources : running;
    }

    private int island(int injection) {
        return whole.island(whole.injections().get(injection).bus());
    }

    private List<Signs> read(double[] values) {
        List<Signs> islands = whole.slackBuses().stream().map(slack -> new Signs()).toList();
        for (int m = 0; m < meters.size(); m++) {
            Meter meter = meters.get(m);
            Measurement measurement = meter.measurement();
            if (!Double.isNaN(values[m]) && measurement.origin() == Origin.METER && !measurement.type().isAngle()
                    && measurement.phase() != MeasuredPhase.N && meter.isLive(whole)) {
                note(meter, values[m], islands.get(whole.island(meter.bus())));
            }
        }
        return islands;
    }

    private void note(Meter meter, double value, Signs signs) {
        Measurement measurement = meter.measurement();
        if (measurement.type() == MeasurementType.V) {
            double perUnit = value * Meter.unit(MeasurementType.V) / whole.buses().get(meter.bus()).nominalVoltage()
                    / (measurement.phase().single().isPresent() ? 1 : Math.sqrt(3));
            signs.voltages++;
            signs.live += perUnit > LIVE ? 1 : 0;
            signs.dead += perUnit < DEAD ? 1 : 0;
        } else if (Math.abs(value) > FLOWING * measurement.sigma(value)) {
            signs.flowing = true;
            for (Port port : meter.ports()) {
                if (measurement.type() == MeasurementType.P && value < 0 && port instanceof Port.OfInjection(int k)) {
                    signs.delivering = k;
                }
            }
        }
    }
}
