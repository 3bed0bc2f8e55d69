package org.openhif.iidm;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.LineFortescueAdder;
import com.powsybl.iidm.network.extensions.LoadAsymmetricalAdder;
import com.powsybl.iidm.network.extensions.LoadConnectionType;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.IA;
import static org.openhif.model.MeasurementType.V;
import static org.openhif.model.MeasurementType.VA;

/** A 10 kV network with coupled lines, unbalanced wye and delta loads, and a mix of meters that observes it. */
record RandomFeeder(long seed, int buses, int loops, boolean phasors) {
    private enum Kind {
        NONE, WYE, DELTA
    }

    /** Each bus and line has its own stream of numbers, so that it comes out the same in any order. */
    private SplittableRandom random(int salt, int index) {
        return new SplittableRandom(seed * 7919 + 1000L * salt + index);
    }

    private Kind kind(int bus) {
        return bus == 0 ? Kind.NONE : Kind.values()[random(0, bus).nextInt(3)];
    }

    /** The real unknowns that the constraints and the angle reference leave. */
    int freeStates() {
        return (phasors ? 6 : 3) + IntStream.range(1, buses).map(bus -> switch (kind(bus)) {
            case NONE -> 0;
            case DELTA -> 4;
            case WYE -> 6;
        }).sum();
    }

    /** @param order shuffles the buses, lines and loads */
    Network network(String prefix, Random order) {
        Sketch sketch = new Sketch();
        shuffled(buses, order).forEach(bus -> sketch.buses(10, prefix + bus));
        for (int index : shuffled(buses - 1 + loops, order)) {
            SplittableRandom random = random(1, index);
            int to = index < buses - 1 ? index + 1 : random.nextInt(1, buses);
            Line line = sketch.line(prefix + "line" + index, prefix + random.nextInt(to), prefix + to,
                    random.nextDouble(0.1, 1), random.nextDouble(0.1, 1)).setB1(1e-5).setB2(1e-5);
            line.newExtension(LineFortescueAdder.class).withRz(random.nextDouble(1, 3) * line.getR())
                    .withXz(random.nextDouble(1, 4) * line.getX()).add();
        }
        shuffled(buses, order).stream().filter(bus -> kind(bus) != Kind.NONE).forEach(bus -> {
            SplittableRandom random = random(2, bus);
            Load load = sketch.load(prefix + "load" + bus, prefix + bus, random.nextDouble(-0.2, 0.5),
                    random.nextDouble(0.02, 0.2));
            load.newExtension(LoadAsymmetricalAdder.class).withDeltaPa(random.nextDouble(-0.1, 0.1))
                    .withDeltaQb(random.nextDouble(0.1))
                    .withConnectionType(kind(bus) == Kind.DELTA ? LoadConnectionType.DELTA : LoadConnectionType.Y)
                    .add();
        });
        sketch.source(prefix + "source", prefix + 0);
        return sketch.network;
    }

    /** Meters without readings, in the same order under any prefix. */
    Scan meters(String prefix) {
        Scan scan = new Scan().volts(prefix + 0, 0, 10);
        if (phasors) {
            scan.each(VA, prefix + 0, 0, 0.01);
        }
        for (int bus = 1; bus < buses; bus++) {
            if (kind(bus) != Kind.NONE) {
                scan.power(prefix + "load" + bus, 0, 0);
            }
            SplittableRandom random = random(3, bus);
            String terminal = prefix + "line" + (bus - 1) + "/" + random.nextInt(1, 3);
            switch (random.nextInt(5)) {
                case 0 -> scan.power(terminal, 0, 0);
                case 1 -> scan.add(V, prefix + bus, MeasuredPhase.values()[random.nextInt(7)], 0, 0.01);
                case 2 -> scan.add(MeasurementType.P, terminal, MeasuredPhase.ALL, 0, 0.005);
                case 3 -> current(scan, kind(bus) == Kind.NONE ? null : prefix + "load" + bus);
                default -> { }
            }
        }
        return scan;
    }

    private void current(Scan scan, String load) {
        if (load != null) {
            scan.each(I, load, 0, 0.1);
            if (phasors) {
                scan.each(IA, load, 0, 0.5);
            }
        }
    }

    private static List<Integer> shuffled(int count, Random order) {
        List<Integer> indices = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(indices, order);
        return indices;
    }
}
