package org.openhif.model;

import org.jspecify.annotations.Nullable;

import java.util.List;
import java.util.Objects;

/**
 * What to simulate. Times are in seconds from the first frame. The same seed gives the same frames.
 *
 * @param frameRate frames a second
 * @param frequency the network's nominal frequency, in Hz
 */
public record Scenario(long seed, double duration, double frameRate, double frequency, Conditions conditions,
                       List<Fault> faults, List<LoadChange> loadChanges, List<MeterError> meterErrors,
                       List<Break> breaks) {
    /** Twelve healthy seconds: long enough for the monitor to warm up. */
    public static final Scenario DEFAULT = of(1, 12);

    public Scenario {
        Checks.positive("duration", duration);
        Checks.between("frameRate", frameRate, 0.001, 1000);
        Checks.between("frequency", frequency, 10, 400);
        faults = List.copyOf(faults);
        loadChanges = List.copyOf(loadChanges);
        meterErrors = List.copyOf(meterErrors);
        breaks = List.copyOf(breaks);
        requireStarts("faults", faults, duration);
        requireStarts("loadChanges", loadChanges, duration);
        requireStarts("meterErrors", meterErrors, duration);
        requireStarts("breaks", breaks, duration);
    }

    /** A scenario in which no conductor breaks. */
    public Scenario(long seed, double duration, double frameRate, double frequency, Conditions conditions,
                    List<Fault> faults, List<LoadChange> loadChanges, List<MeterError> meterErrors) {
        this(seed, duration, frameRate, frequency, conditions, faults, loadChanges, meterErrors, List.of());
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
        return new Scenario(seed, duration, frameRate, frequency, other, faults, loadChanges, meterErrors, breaks);
    }

    public Scenario withSeed(long other) {
        return new Scenario(other, duration, frameRate, frequency, conditions, faults, loadChanges, meterErrors,
                breaks);
    }

    public Scenario withBreaks(Break... others) {
        return new Scenario(seed, duration, frameRate, frequency, conditions, faults, loadChanges, meterErrors,
                List.of(others));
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
     * A leak from one phase to earth or to another phase. Its size is a current or a resistance, and the other is NaN.
     *
     * @param element    id of a bus or line
     * @param position   along a line, from 0 at side 1 to 1 at side 2
     * @param current    A RMS, once the arc has built up and while it burns
     * @param arc        null for a steady current in phase with the voltage
     * @param resistance ohms; of an arc, the settled one in series with its counter voltages
     * @param growth     seconds over which its current rises evenly from nothing
     * @param otherPhase null for a fault to earth
     */
    public record Fault(String element, Phase phase, double position, double start, double duration, double current,
                        @Nullable Arc arc, double resistance, double growth, @Nullable Phase otherPhase)
            implements Event {
        public Fault {
            Checks.between("position", position, 0, 1);
            Checks.span(start, duration);
            if (Double.isNaN(current) == Double.isNaN(resistance)) {
                throw new InputException("exactly one of current and resistance must be given");
            } else if (Double.isNaN(current)) {
                Checks.notNegative("resistance", resistance);
            } else {
                Checks.positive("current", current);
            }
            Checks.notNegative("growth", growth);
            Checks.require(otherPhase != phase, "otherPhase", "another than phase", phase);
        }

        /** A current to earth, at its full size from the start. */
        public Fault(String element, Phase phase, double position, double start, double duration, double current,
                     @Nullable Arc arc) {
            this(element, phase, position, start, duration, current, arc, Double.NaN, 0, null);
        }

        /** The default arc, at a bus or the middle of a line. */
        public Fault(String element, Phase phase, double start, double duration, double current) {
            this(element, phase, 0.5, start, duration, current, Arc.DEFAULT);
        }

        /** A steady resistance to earth, in ohms, at a bus or the middle of a line. */
        public static Fault ofResistance(String element, Phase phase, double start, double duration, double ohms) {
            return new Fault(element, phase, 0.5, start, duration, Double.NaN, null, ohms, 0, null);
        }

        public Fault withPosition(double other) {
            return new Fault(element, phase, other, start, duration, current, arc, resistance, growth, otherPhase);
        }

        public Fault withArc(@Nullable Arc other) {
            return new Fault(element, phase, position, start, duration, current, other, resistance, growth, otherPhase);
        }

        public Fault withGrowth(double seconds) {
            return new Fault(element, phase, position, start, duration, current, arc, resistance, seconds, otherPhase);
        }

        public Fault withOtherPhase(@Nullable Phase other) {
            return new Fault(element, phase, position, start, duration, current, arc, resistance, growth, other);
        }

        public boolean byResistance() {
            return Double.isNaN(current);
        }

        /** The one or two that it touches. */
        public List<Phase> phases() {
            return otherPhase == null ? List.of(phase) : List.of(phase, otherPhase);
        }

        /** The share of its full current that it has grown to at a time. */
        public double grownAt(double time) {
            return growth == 0 ? 1 : Math.clamp((time - start) / growth, 0, 1);
        }
    }

    /**
     * Conductors of a line that part at its middle.
     *
     * @param phases  as which they leave side 1
     * @param landing null if they stay clear of the ground
     */
    public record Break(String element, List<Phase> phases, double start, double duration, @Nullable Landing landing)
            implements Event {
        public Break {
            Checks.require(!phases.isEmpty() && phases.stream().filter(Objects::nonNull).distinct().count()
                    == phases.size(), "phases", "one, two or three different phases", phases);
            phases = List.copyOf(phases);
            Checks.span(start, duration);
            if (landing != null) {
                Checks.require(landing.after() < duration, "landing.after", "less than the duration", landing.after());
            }
        }

        /** One conductor that parts for good and stays clear of the ground. */
        public Break(String element, Phase phase, double start) {
            this(element, List.of(phase), start, Double.POSITIVE_INFINITY, null);
        }

        public Break withLanding(@Nullable Landing other) {
            return new Break(element, phases, start, duration, other);
        }
    }

    /**
     * How the ends of a break reach the ground.
     *
     * @param side       1 or 2: the end of the line from which they hang
     * @param after      seconds from the break
     * @param resistance ohms from each conductor to earth
     */
    public record Landing(int side, double after, double resistance) {
        /** Seconds that a fall from 9 m takes. */
        public static final double FALL = 1.4;

        public Landing {
            Checks.require(side == 1 || side == 2, "side", "1 or 2", side);
            Checks.notNegative("after", after);
            Checks.notNegative("resistance", resistance);
        }

        /** After the usual {@link #FALL}. */
        public Landing(int side, double resistance) {
            this(side, FALL, resistance);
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
