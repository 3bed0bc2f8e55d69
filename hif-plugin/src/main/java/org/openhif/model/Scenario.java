package org.openhif.model;

import org.jspecify.annotations.Nullable;

import java.util.List;

/**
 * What to simulate. Times are in seconds from the first frame. The same seed gives the same frames.
 *
 * @param frameRate frames a second
 * @param frequency the network's nominal frequency, in Hz
 */
public record Scenario(long seed, double duration, double frameRate, double frequency, Conditions conditions,
                       List<Fault> faults, List<LoadChange> loadChanges, List<MeterError> meterErrors) {
    /** Twelve healthy seconds: long enough for the monitor to warm up. */
    public static final Scenario DEFAULT = of(1, 12);

    public Scenario {
        Checks.positive("duration", duration);
        Checks.between("frameRate", frameRate, 0.001, 1000);
        Checks.between("frequency", frequency, 10, 400);
        faults = List.copyOf(faults);
        loadChanges = List.copyOf(loadChanges);
        meterErrors = List.copyOf(meterErrors);
        requireStarts("faults", faults, duration);
        requireStarts("loadChanges", loadChanges, duration);
        requireStarts("meterErrors", meterErrors, duration);
    }

    private static void requireStarts(String field, List<? extends Event> events, double end) {
        for (int k = 0; k < events.size(); k++) {
            Checks.require(events.get(k).start() < end, field + "[" + k + "].start",
                    "before the scenario's end at " + end + " s", events.get(k).start());
        }
    }

    /** A 60 Hz network under ideal conditions, read once a cycle, in which only these faults happen. */
    public static Scenario of(long seed, double duration, Fault... faults) {
        return new Scenario(seed, duration, 60, 60, Conditions.IDEAL, List.of(faults), List.of(), List.of());
    }

    public Scenario withConditions(Conditions other) {
        return new Scenario(seed, duration, frameRate, frequency, other, faults, loadChanges, meterErrors);
    }

    public Scenario withSeed(long other) {
        return new Scenario(other, duration, frameRate, frequency, conditions, faults, loadChanges, meterErrors);
    }

    public long frames() {
        return Math.max(1, (long) Math.ceil(duration * frameRate - 1e-9));
    }

    /** Something that holds for a time. An infinite duration lasts to the end. */
    public sealed interface Event {
        double start();

        double duration();

        /** True from the start until just before the end; a time within rounding of either counts as at it. */
        default boolean activeAt(double time) {
            double elapsed = time - start() + 1e-9;
            return elapsed >= 0 && elapsed < duration();
        }
    }

    /**
     * A leak from one phase to earth.
     *
     * @param element  id of a bus or line
     * @param position along a line, from 0 at side 1 to 1 at side 2
     * @param current  A RMS, once the arc has built up and while it burns
     * @param arc      null for a steady current in phase with the voltage
     */
    public record Fault(String element, Phase phase, double position, double start, double duration, double current,
                        @Nullable Arc arc) implements Event {
        public Fault {
            Checks.between("position", position, 0, 1);
            Checks.span(start, duration);
            Checks.positive("current", current);
        }

        /** The default arc, at a bus or the middle of a line. */
        public Fault(String element, Phase phase, double start, double duration, double current) {
            this(element, phase, 0.5, start, duration, current, Arc.DEFAULT);
        }
    }

    /**
     * A step in the power of a load or generator.
     *
     * @param phase  null for all phases; on a delta load, A is the leg from A to B
     * @param factor on its active and reactive power
     */
    public record LoadChange(String element, @Nullable Phase phase, double start, double duration, double factor)
            implements Event {
        public LoadChange {
            Checks.span(start, duration);
            Checks.finite("factor", factor);
        }
    }

    /** A meter that goes wrong. */
    public record MeterError(String measurement, Kind kind, double start, double duration, double size)
            implements Event {
        public MeterError {
            Checks.span(start, duration);
            Checks.finite("size", size);
        }

        /** What happens to the reading. */
        public enum Kind {
            /** The size is added, in the reading's unit. */
            OFFSET,
            /** It is too high by the size, in percent. */
            GAIN,
            /** It drifts by the size each second, in the reading's unit. */
            DRIFT,
            /** It repeats its last value. */
            STUCK,
            /** It is missing. */
            DROPOUT
        }
    }
}
