package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.math.Panels;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A grid and its meters compiled into rows over one state. The meters come first, in their order, then the soft rows of
 * {@link References} and {@link Priors}, then the exact constraints.
 */
public final class MeasurementModel {
    private final Grid grid;
    private final List<Meter> meters;
    private final StateLayout layout;
    private final Circuit circuit;
    private final Phasors phasors;
    private final double[] genericCoefficients;
    private final Rows rows;
    private final References references;
    private final Priors priors;
    private final SupplySide supplySide;
    private final int firstConstraint;
    private final int[] couples;
    private final BitSet angleRows = new BitSet();
    private final Disturbances disturbances;

    public MeasurementModel(Grid grid, List<Meter> meters) {
        this.grid = grid;
        this.meters = List.copyOf(meters);
        supplySide = new SupplySide(grid, meters);
        layout = new StateLayout(grid, meters);
        PhasorsBuilder builder = new PhasorsBuilder(layout.length());
        circuit = new Circuit(grid, layout, builder);
        Rows.Builder all = new Rows.Builder();
        Map<Map<Integer, Complex>, Integer> sums = new HashMap<>();
        for (Meter meter : meters) {
            angleRows.set(all.size(), meter.measurement().type().isAngle());
            addMeter(meter, all, terms -> sum(terms, builder, sums));
        }
        references = new References(grid, this.meters);
        references.addEarths(grid, circuit, all);
        priors = new Priors(grid, this.meters, layout, circuit, all);
        firstConstraint = all.size();
        for (int phasor : circuit.constraints()) {
            all.row(Rows.Kind.LINEAR).term(phasor, Complex.ONE).row(Rows.Kind.LINEAR).term(phasor, Complex.I);
        }
        for (int island = 0; island < grid.slackBuses().size(); island++) {
            int first = all.size();
            references.addAngles(grid, island, circuit, all);
            angleRows.set(first, all.size());
        }
        rows = all.build();
        couples = Panels.couple(IntStream.range(0, rows.size()), row -> row < firstConstraint ? rows.phasorsOf(row)
                : Arrays.stream(rows.phasorsOf(row)).map(phasor -> -1 - phasor).toArray());
        phasors = builder.build();
        genericCoefficients = builder.genericCoefficients();
        disturbances = new Disturbances(grid, circuit, phasors, rows, this.meters, references);
    }

    private void addMeter(Meter meter, Rows.Builder all, Function<Map<Integer, Complex>, Integer> sum) {
        MeasurementType type = meter.measurement().type();
        List<Meter.Tap> taps = meter.bus() == Meter.DISCONNECTED ? List.of() : meter.taps(grid);
        if (type.isPower() && !taps.isEmpty()) {
            all.row(Rows.Kind.POWER);
            for (Meter.Tap tap : taps) {
                all.power(type, circuit.voltage(Grid.node(meter.bus(), tap.phase())),
                        meter.ports().size() == 1 ? circuit.current(meter.ports().getFirst(), tap.phase())
                                : sum.apply(terms(meter, List.of(new Meter.Tap(tap.phase(), Complex.ONE)))),
                        tap.factor().getReal());
            }
        } else {
            all.row(type.isAngle() ? Rows.Kind.ANGLE : Rows.Kind.MAGNITUDE)
                    .term(sum.apply(terms(meter, taps)), Complex.ONE);
        }
    }

    /** The phasors that add up to a meter's voltage or current. Injections of one group share theirs. */
    private Map<Integer, Complex> terms(Meter meter, List<Meter.Tap> taps) {
        Map<Integer, Complex> terms = new TreeMap<>();
        for (Meter.Tap tap : taps) {
            if (meter.measurement().type().isVoltage()) {
                terms.put(circuit.voltage(Grid.node(meter.bus(), tap.phase())), tap.factor());
            } else {
                meter.ports().forEach(port -> terms.put(circuit.current(port, tap.phase()), tap.factor()));
            }
        }
        return terms;
    }

    private static int sum(Map<Integer, Complex> terms, PhasorsBuilder builder,
                           Map<Map<Integer, Complex>, Integer> sums) {
        if (terms.size() == 1 && terms.containsValue(Complex.ONE)) {
            return terms.keySet().iterator().next();
        }
        return sums.computeIfAbsent(terms, key -> {
            int phasor = builder.begin();
            terms.forEach(builder::add);
            return phasor;
        });
    }

    /**
     * Rows for what results report: magnitude and angle of each node's voltage, then P, Q and the current's magnitude
     * at each conductor of a port.
     */
    public Rows probes(int[] nodes, List<Conductor> conductors) {
        Rows.Builder probes = new Rows.Builder();
        for (int node : nodes) {
            probes.row(Rows.Kind.MAGNITUDE).term(circuit.voltage(node), Complex.ONE)
                    .row(Rows.Kind.ANGLE).term(circuit.voltage(node), Complex.ONE);
        }
        for (Conductor conductor : conductors) {
            int voltage = circuit.voltage(Grid.node(grid.bus(conductor.port()), conductor.phase()));
            int current = circuit.current(conductor.port(), conductor.phase());
            probes.row(Rows.Kind.POWER).power(MeasurementType.P, voltage, current, 1)
                    .row(Rows.Kind.POWER).power(MeasurementType.Q, voltage, current, 1)
                    .row(Rows.Kind.MAGNITUDE).term(current, Complex.ONE);
        }
        return probes.build();
    }

    /** One phase of a port. */
    public record Conductor(Port port, Phase phase) {
    }

    /** Whether the model has a current for this port alone. */
    public boolean resolves(Port port) {
        return !circuit.merged(port);
    }

    public Grid grid() {
        return grid;
    }

    public List<Meter> meters() {
        return meters;
    }

    public StateLayout layout() {
        return layout;
    }

    public Phasors phasors() {
        return phasors;
    }

    /** The phasors of the same connections with admittances of one size and no shunts, made anew at each call. */
    public Phasors genericPhasors() {
        return phasors.with(genericCoefficients);
    }

    public Rows rows() {
        return rows;
    }

    /** Whether a row is an angle, whose residual wraps. */
    public boolean isAngle(int row) {
        return angleRows.get(row);
    }

    public References references() {
        return references;
    }

    /** Whether a fault lies between a source and the first meters. */
    public boolean isOnSupplySide(Disturbance fault) {
        return supplySide.holds(fault);
    }

    public Priors priors() {
        return priors;
    }

    /** The first of the exact rows. */
    public int firstConstraint() {
        return firstConstraint;
    }

    /** The rows two by two, for {@link Panels}: those that read the same phasors, and are both soft or both exact. */
    public int[] couples() {
        return couples;
    }

    public Disturbances disturbances() {
        return disturbances;
    }

    public List<Parameter> parameters() {
        return circuit.parameters();
    }
}
