package org.openhif.monitoring;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.openhif.metering.ObservedReporting;
import org.openhif.model.Measurement;
import org.openhif.model.Reporting;

/** Finds one meter's cadence from the times at which its readings arrive, and those at which they change. */
final class CadenceLearner {
    /** A habit shows in so many gaps, or in the fewest once they have taken so many seconds. */
    private static final int GAPS = 8;
    private static final int FEWEST_GAPS = 3;
    private static final double SECONDS = 100;
    /** No historian repeats a value for longer, in seconds. */
    private static final double LONGEST_REPEAT = 3600;
    /** Powers that come so many seconds apart are from energy meters, which give means. */
    private static final double SHORTEST_MEAN = 300;

    private final Measurement meter;
    private final Gaps arrivals = new Gaps();
    private final Gaps changes = new Gaps();
    private double value = Double.NaN;
    private double heldSince;
    private long lastFrame = Long.MIN_VALUE;
    private boolean follows;
    private boolean inStep;
    private boolean repeated;

    /** The gaps between events of one kind. */
    private static final class Gaps {
        private final ObservedReporting observed = new ObservedReporting();
        private double last = Double.NaN;
        private double seconds;
        private int count;
        private double shortest = Double.POSITIVE_INFINITY;

        void add(double time, double share) {
            if (time > last) {
                observed.add(time - last, share);
                seconds += time - last;
                shortest = Math.min(shortest, time - last);
                count++;
            }
            last = time;
        }

        boolean suffice() {
            return count >= (seconds < SECONDS ? GAPS : FEWEST_GAPS);
        }
    }

    CadenceLearner(Measurement meter) {
        this.meter = meter;
    }

    /**
     * Takes a reading, and says whether it may be new evidence. A steady voltage is, and so is a flow of nothing.
     *
     * @param exact whether the readings have no noise, so that a steady value is no sign of a repeat
     */
    boolean hear(long frame, double time, double reading, BooleanSupplier exact) {
        boolean same = reading == value && !exact.getAsBoolean();
        double share = reading == value ? 0 : Math.abs(reading / value - 1);
        follows = frame == lastFrame + 1;
        inStep |= follows;
        repeated |= same;
        arrivals.add(time, share);
        if (!same) {
            heldSince = time;
            if (!Double.isNaN(value)) {
                changes.add(time, share);
            }
        }
        lastFrame = frame;
        value = reading;
        return !same || mayBeSteady();
    }

    private boolean mayBeSteady() {
        return meter.type().isVoltage() || value == 0 || arrivals.last - heldSince > LONGEST_REPEAT;
    }

    /** Whether the last reading came in the frame after the one before it. */
    boolean follows() {
        return follows;
    }

    /** Whether it has changed too soon after a change for a value that is repeated between scans. */
    private boolean isFresh() {
        return !repeated || changes.shortest < Cadences.APART * arrivals.observed.reporting().scanSeconds();
    }

    /** Whether further readings can tell no more. */
    boolean isDone() {
        return arrivals.suffice() && isFresh();
    }

    /** As far as the readings show it by now. */
    @Nullable Cadence cadence() {
        Reporting changing = changes.observed.reporting();
        if (!isFresh() && changes.suffice() && changing.deadbandPercent() == 0) {
            return cadence(changing, false, true);
        }
        return arrivals.suffice() && (isFresh() || changes.suffice() || mayBeSteady())
                ? cadence(arrivals.observed.reporting(), inStep && !meter.reporting().isStated(), false) : null;
    }

    private Cadence cadence(Reporting seen, boolean withFrames, boolean repeats) {
        double scan = seen.scanSeconds();
        double band = meter.reporting().isStated() ? meter.reporting().deadbandPercent() : seen.deadbandPercent();
        boolean mean = band == 0 && meter.type().isPower() && scan >= SHORTEST_MEAN;
        return new Cadence(new Reporting(scan, band, mean ? scan : 0), withFrames, repeats);
    }
}
