package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.openhif.grid.Grid;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;

/**
 * A measurement placed on a grid.
 *
 * @param bus   the bus whose voltage it sees, or {@link #DISCONNECTED}, where everything reads zero
 * @param ports those whose currents it adds up: one for a terminal, the injections and shunts of a bus for a reading
 *              on the bus, none for a voltage
 */
public record Meter(Measurement measurement, int bus, List<Port> ports) {
    public static final int DISCONNECTED = -1;

    /** What it would read, free of error, in the unit of its type. */
    public double read(Grid grid, OperatingPoint point) {
        MeasurementType type = measurement.type();
        if (bus == DISCONNECTED) {
            return 0;
        }
        Complex sum = Complex.ZERO;
        for (Tap tap : taps(grid)) {
            Complex voltage = point.voltage(bus, tap.phase());
            Complex current = ports.stream().map(port -> point.current(port, tap.phase()))
                    .reduce(Complex.ZERO, Complex::add);
            Complex phasor = type.isVoltage() ? voltage : current;
            sum = sum.add(tap.factor().multiply(type.isPower() ? voltage.multiply(current.conjugate()) : phasor));
        }
        return switch (type) {
            case P -> sum.getReal();
            case Q -> sum.getImaginary();
            case V, I -> sum.abs();
            case VA, IA -> sum.getArgument();
        } / unit(type);
    }

    /** Whether any conductor that it is connected to is fed. */
    public boolean isLive(Grid grid) {
        for (Phase phase : grid.balanced() ? List.of(Phase.A) : measurement.phase().conductors()) {
            if (bus != DISCONNECTED && grid.live(Grid.node(bus, phase))) {
                return true;
            }
        }
        return false;
    }

    /** The unit of a reading in W, var, V, A or radians. */
    public static double unit(MeasurementType type) {
        return switch (type) {
            case P, Q -> 1e6;
            case V -> 1e3;
            case I -> 1;
            case VA, IA -> Math.PI / 180;
        };
    }

    /** One phase's part in a reading: its power, voltage or current times a factor. */
    record Tap(Phase phase, Complex factor) {
    }

    List<Tap> taps(Grid grid) {
        MeasuredPhase phase = measurement.phase();
        MeasurementType type = measurement.type();
        List<Tap> taps = new ArrayList<>(3);
        if (phase == MeasuredPhase.ALL) {
            // Positive sequence is (A + a B + a^2 C) / 3; IIDM states its voltage line to line.
            double scale = (type.isVoltage() ? Math.sqrt(3) : 1) / 3;
            Phase.ALL.forEach(p -> taps.add(
                    new Tap(p, type.isPower() ? Complex.ONE : ComplexUtils.polar2Complex(scale, -p.angle()))));
        } else if (phase == MeasuredPhase.N) {
            Phase.ALL.forEach(p -> taps.add(new Tap(p, new Complex(type.isVoltage() ? 1 / 3.0 : 1))));
        } else {
            Phase first = phase.conductors().getFirst();
            taps.add(new Tap(first, Complex.ONE));
            if (phase.isLineToLine()) {
                taps.add(new Tap(first.next(), Complex.ONE.negate()));
            }
        }
        if (!grid.balanced()) {
            return taps;
        }
        // Every phase has the power of A, and the phasors of A turned by its angle.
        return List.of(new Tap(Phase.A, taps.stream()
                .map(tap -> type.isPower() ? tap.factor()
                        : tap.factor().multiply(ComplexUtils.polar2Complex(1, tap.phase().angle())))
                .reduce(Complex.ZERO, Complex::add)));
    }
}
