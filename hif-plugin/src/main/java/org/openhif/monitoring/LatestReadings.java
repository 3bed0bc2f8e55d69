package org.openhif.monitoring;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;

/** Each meter's last new reading, and for how long it holds. */
final class LatestReadings {
    /** A scan may come so many times its pace after the last, and a rolling mean is new after this share of it. */
    private static final double LATE = 1.25;
    private static final double EARLY = 0.9;
    /** A report by exception holds for so many scans, or for so many times the longest silence that has been seen. */
    private static final int SCANS = 16;
    private static final double SILENCES = 1.5;
    /** A silence of more than so many times that is an outage. */
    private static final double OUTAGE = 4;

    private final double[] values;
    private final double[] times;
    private final double[] heardAt;
    private final double[] patience;
    private final BitSet fresh = new BitSet();
    private @Nullable Cadence[] cadences;

    LatestReadings(int meters) {
        values = new double[meters];
        times = new double[meters];
        heardAt = new double[meters];
        patience = new double[meters];
        cadences = new Cadence[meters];
        clear();
    }

    void clear() {
        Arrays.fill(values, Double.NaN);
        Arrays.fill(times, Double.NEGATIVE_INFINITY);
        Arrays.fill(heardAt, Double.NEGATIVE_INFINITY);
    }

    void follow(@Nullable Cadence[] settled) {
        cadences = settled;
    }

    Cadence cadence(int meter) {
        return Objects.requireNonNull(cadences[meter]);
    }

    /** As a share of the reading; 0 unless the meter reports by exception. */
    double deadband(int meter) {
        Cadence cadence = cadences[meter];
        return cadence != null && cadence.isByException() ? cadence.reporting().deadbandPercent() / 100 : 0;
    }

    /** Takes the readings of a frame as those of a time. One that is marked bad ends the value before it. */
    void take(double time, double[] readings) {
        fresh.clear();
        for (int m = 0; m < values.length; m++) {
            if ((!Double.isNaN(readings[m]) || Frame.isInvalid(readings[m])) && cadences[m] != null) {
                take(m, time, readings[m]);
            }
        }
    }

    private void take(int m, double time, double reading) {
        Cadence cadence = cadence(m);
        double pace = cadence.pace();
        double age = time - times[m];
        boolean repeat = reading == values[m] && time - heardAt[m] < pace / 2 && age < LATE * pace;
        boolean overlaps = cadence.reporting().scanSeconds() < EARLY * pace && cadence.reporting().scanSeconds() > 0
                && age < EARLY * pace;
        heardAt[m] = time;
        if (!repeat && !overlaps) {
            double held = Math.max(patience[m], SCANS * pace);
            patience[m] = !cadence.isByException() ? LATE * pace
                    : Double.isFinite(age) ? Math.max(held, SILENCES * Math.min(age, OUTAGE * held)) : held;
            values[m] = reading;
            times[m] = time;
            fresh.set(m);
        }
    }

    /** The meters that had a new reading in the last frame. */
    BitSet fresh() {
        return fresh;
    }

    /** The time of a meter's last new reading, in seconds. */
    double time(int meter) {
        return times[meter];
    }

    /** The seconds for which that reading holds. */
    double patience(int meter) {
        return patience[meter];
    }

    /** NaN if the last reading holds no longer. */
    double at(int meter, double time) {
        return time - times[meter] <= patience[meter] ? values[meter] : Double.NaN;
    }
}
