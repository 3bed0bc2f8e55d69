package org.openhif.simulation;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.grid.OperatingPoint;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Plays a scenario, one frame at a time. Each frame is a three-phase load flow in which every arc draws the
 * fundamental of its last cycle, and each arc is driven by the Thevenin equivalent of that load flow.
 */
public final class Simulator implements Iterator<SimulatedFrame> {
    private final List<Meter> meters;
    private final Scenario scenario;
    private final Plant plant;
    private final Demand demand;
    private final Instruments instruments;
    private final List<PlantedFault> faults = new ArrayList<>();
    private long frame;
    private @Nullable OperatingPoint point;

    public Simulator(Grid grid, List<Meter> meters, Scenario scenario) {
        this.meters = meters;
        this.scenario = scenario;
        // A stream for each source of chance, so that one more fault leaves the noise as it was.
        SplittableRandom random = new SplittableRandom(scenario.seed());
        plant = new Plant(grid, scenario.conditions().impedanceError(), random.nextLong());
        demand = new Demand(grid, scenario, random.split());
        instruments = new Instruments(new MeterPlan(meters.stream().map(Meter::measurement).toList()), scenario,
                random.split());
        scenario.faults().forEach(fault -> plant(fault, random.split()));
    }

    private Simulator(Simulator origin, SplittableRandom random) {
        meters = origin.meters;
        scenario = origin.scenario;
        plant = origin.plant;
        demand = new Demand(origin.demand, random.split());
        instruments = new Instruments(origin.instruments, random.split());
        frame = origin.frame;
    }

    private void plant(Scenario.Fault fault, RandomGenerator random) {
        try {
            faults.add(new PlantedFault(faults.size(), fault, plant, scenario.frequency(), random));
        } catch (InputException e) {
            throw new InputException("faults[" + faults.size() + "]." + e.getMessage(), e);
        }
    }

    /** Another future from this moment, with the same standing errors and one fault. Use both on one thread. */
    Simulator fork(Scenario.Fault fault, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Simulator fork = new Simulator(this, random);
        fork.faults.add(new PlantedFault(0, fault, plant, scenario.frequency(), random));
        return fork;
    }

    /** Of the next frame, in seconds. */
    double time() {
        return frame / scenario.frameRate();
    }

    /** The true phasors of the last frame. */
    OperatingPoint point() {
        return Objects.requireNonNull(point);
    }

    @Override
    public boolean hasNext() {
        return frame < scenario.frames();
    }

    @Override
    public SimulatedFrame next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        double time = time();
        double[][] factors = demand.next(time);
        List<PlantedFault> present = faults.stream().filter(fault -> fault.presentAt(time)).toList();
        OperatingPoint solved = solve(time, factors, present);
        List<SimulatedFrame.FaultState> states = new ArrayList<>();
        if (!present.isEmpty()) {
            for (PlantedFault fault : present) {
                states.add(fault.advance(time, solved));
            }
            solved = solve(time, factors, present);
        }
        double[] exact = new double[meters.size()];
        for (int m = 0; m < exact.length; m++) {
            exact[m] = meters.get(m).read(plant.grid(), solved);
        }
        point = solved;
        frame++;
        return new SimulatedFrame(new Frame(time, instruments.read(time, exact)), exact, states,
                instruments.badMeters(time));
    }

    private OperatingPoint solve(double time, double[][] factors, List<PlantedFault> present) {
        return plant.solve(factors, present.stream().map(PlantedFault::leak).toList())
                .orElseThrow(() -> new InputException(String.format(Locale.ROOT, "The load flow does not converge at"
                        + " %.3f s: the network cannot carry the loadChanges or faults of that moment", time)));
    }
}
