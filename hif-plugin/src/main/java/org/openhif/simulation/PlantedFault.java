package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.OperatingPoint;
import org.openhif.model.InputException;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A scenario's fault while it is played. To the load flow a steady fault is a resistance, and an arc is the
 * fundamental of its last cycle.
 */
final class PlantedFault {
    /** The share by which a steady fault's current may be off. */
    private static final double TOLERANCE = 1e-8;

    private final Scenario.Fault fault;
    private final @Nullable ArcCircuit arc;
    private final double cycle;
    private @Nullable Plant plant;
    /** Null while its conductor is dead. */
    private @Nullable Contact contact;
    private double resistance = Double.POSITIVE_INFINITY;
    private Complex arcCurrent = Complex.ZERO;
    private List<SimulatedFrame.Sample> waveform = List.of();
    private boolean over;

    PlantedFault(Scenario.Fault fault, Plant whole, double frequency, RandomGenerator random) {
        this.fault = fault;
        double voltage = FaultSite.of(whole.grid(), whole.parted(), fault).voltage(whole.rest()).abs();
        cycle = 1 / frequency;
        arc = fault.arc() == null ? null : new ArcCircuit(fault, fault.arc(), frequency, voltage, random);
    }

    Scenario.Fault fault() {
        return fault;
    }

    /** An arc stays until it has left the last cycle. */
    boolean presentAt(double time) {
        return fault.activeAt(time) || arc != null && time > fault.start() && !over;
    }

    /** Goes on in this state of the network, or refuses if that cannot carry the fault. */
    void connect(Plant present) {
        if (present.equals(plant)) {
            return;
        }
        plant = present;
        contact = present.contact(fault).orElse(null);
        resistance = Double.POSITIVE_INFINITY;
        arcCurrent = Complex.ZERO;
        if (contact != null) {
            requireCarried(present, contact);
            if (arc != null) {
                arc.connect(contact.rest());
            }
        }
    }

    private void requireCarried(Plant present, Contact at) {
        double full = fullResistance(at.rest());
        if (at.rest().impedance().add(full).abs() < 10 * Thevenin.BOLTED) {
            throw new InputException((fault.byResistance() ? "resistance" : "current") + ": nothing limits a bolted"
                    + " fault at '" + fault.element() + "', as the source has no impedance");
        }
        // Far under a bolted fault the equivalent decides; near it the loads answer otherwise, and the load flow does.
        double bolted = at.rest().current(0);
        double limit = arc != null ? arc.most(at.rest()) : fault.current() > bolted / 2 ? present.most(at) : bolted;
        if (fault.current() >= limit || present.current(at, full).isEmpty()) {
            throw new InputException(String.format(Locale.ROOT, "%s below the %.4g A that %s at '%s' can draw, got %s",
                    fault.byResistance() ? "resistance must keep the current" : "current must be",
                    Math.min(limit, present.most(at)), arc == null ? "a fault" : "an arc", fault.element(),
                    fault.byResistance() ? fault.resistance() + " ohms" : fault.current()));
        }
    }

    private double fullResistance(Thevenin network) {
        return fault.byResistance() ? Math.max(Thevenin.BOLTED, fault.resistance())
                : network.resistance(fault.current());
    }

    Optional<Contact.Leak> leak() {
        return Optional.ofNullable(contact).map(at -> arc == null ? at.through(resistance) : at.drawing(arcCurrent));
    }

    private Complex current(OperatingPoint point) {
        return leak().map(leak -> leak.current(point)).orElse(Complex.ZERO);
    }

    /** Steps an arc up to a time, given the load flow with its present leak. Tells whether the leak has changed. */
    boolean burn(double time, OperatingPoint point) {
        if (arc == null) {
            return false;
        }
        waveform = arc.advance(time, contact == null ? Complex.ZERO : contact.openCircuit(point, arcCurrent));
        arcCurrent = arc.phasor();
        over = time >= fault.start() + fault.duration() + cycle;
        return true;
    }

    /** Likewise gives a steady fault the resistance that is due at a time. */
    boolean adjust(double time, OperatingPoint point) {
        if (arc != null || contact == null) {
            return false;
        }
        Complex drawn = current(point);
        Thevenin network = new Thevenin(contact.openCircuit(point, drawn).abs(), contact.rest().impedance());
        double due = network.throttled(fullResistance(network), fault.grownAt(time));
        boolean off = Math.abs(network.current(due) - drawn.abs()) > TOLERANCE * drawn.abs();
        resistance = off ? due : resistance;
        return off;
    }

    SimulatedFrame.FaultState state(int index, OperatingPoint point) {
        double current = current(point).abs();
        double ohms = contact == null || current == 0 ? Double.POSITIVE_INFINITY : contact.site().voltage(point)
                .divide(current(point)).subtract(contact.site().innerImpedance()).getReal();
        return new SimulatedFrame.FaultState(index, fault.element(), fault.phase(), current,
                arc == null || contact == null ? current : arc.rms(), waveform, fault.otherPhase(), ohms);
    }
}
