package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.OperatingPoint;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.List;
import java.util.random.RandomGenerator;

/** A scenario's fault while it is played: the current that it draws now, and its arc if it has one. */
final class PlantedFault {
    private final int index;
    private final Scenario.Fault fault;
    private final FaultSite site;
    /** Between the voltage that the load flow gives the site and the open-circuit one. */
    private final Complex networkImpedance;
    private final @Nullable ArcCircuit arc;
    private final double cycle;
    private Complex current = Complex.ZERO;
    private boolean over;

    PlantedFault(int index, Scenario.Fault fault, Plant plant, double frequency, RandomGenerator random) {
        this.index = index;
        this.fault = fault;
        site = FaultSite.of(plant.grid(), fault);
        networkImpedance = plant.impedance(site);
        cycle = 1 / frequency;
        arc = fault.arc() == null ? null : new ArcCircuit(fault, fault.arc(), frequency,
                site.voltage(plant.rest()).abs(), networkImpedance.add(site.innerImpedance()), random);
    }

    /** An arc stays until it has left the last cycle. */
    boolean presentAt(double time) {
        return fault.activeAt(time) || arc != null && time > fault.start() && !over;
    }

    Plant.Leak leak() {
        return new Plant.Leak(site, current);
    }

    /** Moves on to a time, given the load flow at that time with the current of before. */
    SimulatedFrame.FaultState advance(double time, OperatingPoint point) {
        Complex openCircuit = site.voltage(point).add(networkImpedance.multiply(current));
        if (arc == null) {
            current = ComplexUtils.polar2Complex(fault.current(), site.voltage(point).getArgument());
            return state(fault.current(), List.of());
        }
        List<SimulatedFrame.Sample> waveform = arc.advance(time, openCircuit);
        current = arc.phasor();
        over = time >= fault.start() + fault.duration() + cycle;
        return state(arc.rms(), waveform);
    }

    private SimulatedFrame.FaultState state(double rms, List<SimulatedFrame.Sample> waveform) {
        return new SimulatedFrame.FaultState(index, fault.element(), fault.phase(), current.abs(), rms, waveform);
    }
}
