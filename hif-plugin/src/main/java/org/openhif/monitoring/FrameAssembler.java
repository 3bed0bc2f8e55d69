package org.openhif.monitoring;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.Frame;

/**
 * Makes a lane's frames: one round of reports of its own meters, with the faster meters as they were at the last of
 * these reports, or with their means over the same interval.
 */
final class FrameAssembler {
    /** In paces. A round ends just short of one, or at a lull. A meter that has missed so many is not waited for. */
    private static final double ROUND = 0.999;
    private static final double LULL = 0.6;
    private static final int MISSED = 3;

    private final PreparedModel prepared;
    private final LatestReadings latest;
    private final Lane lane;
    private final double[] values;
    private final BitSet members = new BitSet();
    private PaceGroup group;
    private @Nullable IntervalMeans means;
    /** Whether silence is a report too, so that rounds follow the clock. */
    private boolean byException;
    /** In seconds: the first report since an outage, the first of this round if it has begun, and the last. */
    private double started = Double.NaN;
    private double opened = Double.NaN;
    private double reported;
    private boolean whole;

    FrameAssembler(PreparedModel prepared, LatestReadings latest, PaceGroup group, Lane lane) {
        this.prepared = prepared;
        this.latest = latest;
        this.lane = lane;
        this.group = group;
        values = new double[prepared.meters().size()];
        regroup(group);
    }

    void regroup(PaceGroup changed) {
        group = changed;
        members.clear();
        Arrays.stream(group.members()).forEach(members::set);
        byException = members.stream().anyMatch(m -> latest.cadence(m).isByException());
        means = group.meanSeconds() == 0 ? null
                : Objects.requireNonNullElseGet(means, () -> new IntervalMeans(prepared, latest));
    }

    /** Ends the rounds that are over before a time, at which the next readings have come. */
    void advance(double time) {
        double pace = group.pace();
        if (byException) {
            boolean heard = members.stream().anyMatch(m -> !Double.isNaN(latest.at(m, time)));
            while (time >= opened + ROUND * pace) {
                double next = heard ? opened + pace : Double.NaN;
                close(opened + ROUND * pace);
                opened = next;
            }
        } else if (time >= Math.min(opened + ROUND * pace, reported + LULL * pace)) {
            close(Math.min(opened + ROUND * pace, reported + LULL * pace));
        }
        if (Double.isNaN(opened) && !Double.isNaN(started) && time > reported + MISSED * pace) {
            started = Double.NaN;
            lane.stop(byException ? time : reported + MISSED * pace, "the readings have stopped.");
        }
    }

    /** Takes the latest readings. A round ends at once when all the meters that are alive have reported. */
    void take(double time) {
        if (means != null) {
            means.take(group.faster(), time);
        }
        boolean own = latest.fresh().intersects(members);
        if (own) {
            reported = time;
            if (Double.isNaN(opened)) {
                open(time);
            }
        }
        if (own || byException && !Double.isNaN(opened)) {
            for (int m : group.members()) {
                values[m] = latest.time(m) >= opened || latest.cadence(m).isByException() ? latest.at(m, time)
                        : Double.NaN;
            }
            if (means == null) {
                Arrays.stream(group.faster()).forEach(m -> values[m] = latest.at(m, time));
            }
            if (!byException && members.stream().allMatch(m -> latest.time(m) >= opened
                    || Math.max(latest.time(m), started) < time - MISSED * group.pace())) {
                close(time);
            }
        }
    }

    private void open(double time) {
        opened = time;
        started = Double.isNaN(started) ? time : started;
        Arrays.fill(values, Double.NaN);
        whole = means == null || means.finish(group, time, values);
    }

    private void close(double time) {
        opened = Double.NaN;
        if (whole) {
            lane.push(new Frame(time, values.clone()));
        }
    }

    /** Forgets the round under way, as when time has gone back. */
    void restart() {
        opened = Double.NaN;
        started = Double.NaN;
        means = null;
        regroup(group);
    }

    Lane lane() {
        return lane;
    }

    PaceGroup group() {
        return group;
    }
}
