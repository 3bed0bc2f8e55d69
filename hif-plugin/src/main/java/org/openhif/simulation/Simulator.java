package org.openhif.simulation;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.grid.OperatingPoint;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.SplittableRandom;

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
    private final Damage damage;
    private final Telemetry telemetry;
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
                random.split(), quadrature(scenario.seed()));
        damage = new Damage(plant, scenario, random::split);
        telemetry = new Telemetry(grid, meters, scenario);
    }

    private Simulator(Simulator origin, Scenario future) {
        meters = origin.meters;
        scenario = future;
        plant = origin.plant;
        SplittableRandom random = new SplittableRandom(future.seed());
        demand = new Demand(origin.demand, random.split());
        instruments = new Instruments(origin.instruments, random.split(), quadrature(future.seed()));
        damage = new Damage(plant, future, () -> random);
        telemetry = origin.telemetry; // studies, which fork, have no meters on clocks of their own
        frame = origin.frame;
    }

    /** The stream of the noise across phasors, which leaves all others as they are. */
    private static SplittableRandom quadrature(long seed) {
        return new SplittableRandom(~seed);
    }

    /** Another future from this moment, with the same standing errors and one fault. Use both on one thread. */
    Simulator fork(Scenario.Fault fault, long seed) {
        return fork(List.of(fault), List.of(), seed);
    }

    /** Likewise with one break. */
    Simulator fork(Scenario.Break event, long seed) {
        return fork(List.of(), List.of(event), seed);
    }

    private Simulator fork(List<Scenario.Fault> faults, List<Scenario.Break> breaks, long seed) {
        return new Simulator(this, new Scenario(seed, scenario.duration(), scenario.frameRate(), scenario.frequency(),
                scenario.conditions(), faults, List.of(), List.of(), breaks));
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
        Damage.Moment moment = damage.advance(time, demand.next(time));
        double[] exact = new double[meters.size()];
        for (int m = 0; m < exact.length; m++) {
            exact[m] = meters.get(m).read(plant.grid(), moment.point());
        }
        point = moment.point();
        frame++;
        return new SimulatedFrame(new Frame(time, telemetry.report(time, instruments.read(time, exact))), exact,
                moment.faults(), instruments.badMeters(time), moment.breaks());
    }
}
