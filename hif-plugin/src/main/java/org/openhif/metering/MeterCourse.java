package org.openhif.metering;

import org.openhif.model.Measurement;
import org.openhif.model.Reporting;

import java.util.function.Consumer;

/** What one meter's reports say of its quantity between them, as stretches of time. */
final class MeterCourse {
    /** A meter that has been silent for so many of its usual gaps is missing. */
    private static final int MISSED = 3;
    /** Seconds of silence that are no surprise from a meter that reports by exception, or has no pace yet. */
    private static final double LEAST_PATIENCE = 300;
    /** Until a meter has shown its own wander, its quantity may move by such a share in a quarter of an hour. */
    private static final double LOAD_WANDER = 0.5;
    private static final double VOLTAGE_WANDER = 0.02;
    private static final double QUARTER_HOUR = 900;
    /** The weight of the latest change in the running mean of their squares. */
    private static final double LEARNING = 0.1;
    /** Angles turn with the frequency. They are followed across so many seconds and degrees, and never held. */
    private static final double ANGLE_GAP = 1;
    private static final double ANGLE_STEP = 45;

    private final Measurement meter;
    private final ObservedReporting observed = new ObservedReporting();
    /** The last new value, or NaN; an angle is counted on beyond a turn. */
    private double value = Double.NaN;
    private double given = Double.NaN;
    private double changedAt;
    private double heardAt;
    private double longestSilence;
    /** The mean square of a change, and the mean seconds between changes. */
    private double squaredChange = Double.NaN;
    private double changeSeconds = QUARTER_HOUR;
    private boolean repeats;

    /** What is known from one time to another, in seconds. */
    sealed interface Stretch {
        double from();

        double to();

        /** The expected mean over a part of it. */
        double mean(double start, double end);

        /** The variance of the true mean about that. */
        double variance(double start, double end);
    }

    /** The last value, within a band, and ageing as a random walk with a variance of so much a second. */
    private record Hold(double from, double to, double value, double band, double rate) implements Stretch {
        @Override
        public double mean(double start, double end) {
            return value;
        }

        @Override
        public double variance(double start, double end) {
            return band * band / 3 + rate * (start - from + (end - start) / 3);
        }
    }

    /** A step from one value to the next, of the given squared size, at any moment between them. */
    private record Step(double from, double to, double before, double after, double square) implements Stretch {
        @Override
        public double mean(double start, double end) {
            return before + (after - before) * ((start - from) + (end - start) / 2) / (to - from);
        }

        /** With s the share of the part that lies after the step, this is square * (E[s^2] - E[s]^2). */
        @Override
        public double variance(double start, double end) {
            double earlier = (start - from) / (to - from);
            double within = (end - start) / (to - from);
            return square * Math.max(0, earlier + within / 3 - Math.pow(earlier + within / 2, 2));
        }
    }

    /** A mean over so many seconds. A shorter one scatters about it as if the quantity were white noise, or less. */
    private record Mean(double from, double to, double value, double seconds, double scatter, double most)
            implements Stretch {
        @Override
        public double mean(double start, double end) {
            return value;
        }

        @Override
        public double variance(double start, double end) {
            return Math.min(most, scatter * Math.max(0, seconds / (end - start) - 1));
        }
    }

    MeterCourse(Measurement meter) {
        this.meter = meter;
    }

    /** As the meter plan states it, else as the reports show it. */
    Reporting reporting() {
        return meter.reporting().isStated() ? meter.reporting() : observed.reporting();
    }

    /** Whether a value has come again unchanged. */
    boolean repeats() {
        return repeats;
    }

    /** The variance of the quantity about a value at times of which no report says anything. */
    double unknown(double about) {
        return Math.pow((meter.type().isVoltage() ? VOLTAGE_WANDER : LOAD_WANDER) * about, 2);
    }

    /** Takes a report, which is NaN if it was marked bad, and hands over the stretches that it completes. */
    void report(double time, double reading, Consumer<Stretch> stretches) {
        if (meter.reporting().meanSeconds() > 0) {
            reportMean(time, reading, stretches);
            return;
        }
        if (Double.isNaN(reading) || Double.isNaN(value)) {
            hold(time, stretches);
            restart(time, reading, reading);
        } else if (reading == given && time <= heardAt + Math.max(patience(), ANGLE_GAP)) {
            longestSilence = Math.max(longestSilence, time - heardAt);
            heardAt = time;
            repeats = true;
        } else {
            change(time, reading, stretches);
        }
    }

    private void change(double time, double reading, Consumer<Stretch> stretches) {
        boolean angle = meter.type().isAngle();
        double change = angle ? Math.IEEEremainder(reading - given, 360) : reading - given;
        if (change != 0) {
            observed.add(time - changedAt, angle ? 0 : Math.abs(change / given));
        }
        double scan = reporting().scanSeconds();
        double bridged = angle ? Math.max(ANGLE_GAP, MISSED * scan) : isByException() ? 0 : MISSED * scan;
        double from = time - changedAt <= bridged ? changedAt : Math.max(changedAt, time - scan);
        hold(from, stretches);
        boolean followed = from <= heardAt + patience() && !(angle && Math.abs(change) > ANGLE_STEP);
        if (followed && from < time) {
            stretches.accept(new Step(from, time, value, value + change,
                    Math.max(change * change, Double.isNaN(squaredChange) ? 0 : squaredChange)));
        }
        learn(time, change);
        longestSilence = Math.max(longestSilence, time - heardAt);
        restart(time, reading, angle ? value + change : reading);
    }

    private void reportMean(double time, double reading, Consumer<Stretch> stretches) {
        double seconds = meter.reporting().meanSeconds();
        boolean first = Double.isNaN(value);
        if (Double.isNaN(reading) || reading == given && time - changedAt < 0.999 * seconds) {
            return;
        }
        if (!first) {
            learn(time, reading - given);
        }
        stretches.accept(new Mean(first ? time - seconds : Math.max(changedAt, time - seconds), time, reading, seconds,
                first ? unknown(reading) : squaredChange / 2, Math.max(unknown(reading), first ? 0 : squaredChange)));
        restart(time, reading, reading);
    }

    private void learn(double time, double change) {
        double weight = Double.isNaN(squaredChange) ? 1 : LEARNING;
        squaredChange = weight * change * change + (weight < 1 ? (1 - weight) * squaredChange : 0);
        changeSeconds += weight * (time - changedAt - changeSeconds);
    }

    private void restart(double time, double reading, double counted) {
        given = reading;
        value = counted;
        changedAt = time;
        heardAt = time;
    }

    /** Hands over the stretch since the last new value, for as long as that holds before a time. */
    void hold(double until, Consumer<Stretch> stretches) {
        double to = Math.min(until, heardAt + patience());
        if (Double.isNaN(value) || meter.reporting().meanSeconds() > 0 || to <= changedAt) {
            return;
        }
        // A value that has come again and again for longer than any scan, and never changed, is a constant.
        double rate = isByException() ? 0 : !Double.isNaN(squaredChange) ? squaredChange / changeSeconds
                : heardAt - changedAt > LEAST_PATIENCE ? 0 : unknown(value) / QUARTER_HOUR;
        stretches.accept(new Hold(changedAt, to, value, reporting().deadbandPercent() / 100 * given, rate));
    }

    private boolean isByException() {
        return reporting().deadbandPercent() > 0;
    }

    /** For how many seconds after its last report the meter's value holds. */
    private double patience() {
        double scan = reporting().scanSeconds();
        return meter.type().isAngle() ? 0
                : isByException() || scan == 0 ? Math.max(LEAST_PATIENCE, MISSED * longestSilence) : MISSED * scan;
    }
}
