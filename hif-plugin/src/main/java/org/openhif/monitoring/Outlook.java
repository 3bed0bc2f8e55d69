package org.openhif.monitoring;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.Measurement;
import org.openhif.model.Origin;
import org.openhif.model.Reporting;

/**
 * What one lane of a monitor that has just warmed up would find, where the noise is white and as the meters state it.
 *
 * @param meters  those that the lane's frames hold
 * @param seconds that it is given from a fault's start
 * @param score   the steady fault that it finds in that time, in the noise floors of one of its frames; NaN if the time
 *                has too few frames for any alarm
 */
public record Outlook(BitSet meters, double seconds, double score) {
    /**
     * One for each pace, the fastest first. Meters that state a pace too slow for the window are given the time for
     * which the monitor states its own limits.
     *
     * @param frameRate of the meters that state no pace, in frames a second
     */
    public static List<Outlook> of(PreparedModel prepared, MonitorSettings settings, double frameRate, double window,
                                   double probability) {
        LeastSquares fit = new LeastSquares(prepared);
        Hypotheses hypotheses = new Hypotheses(fit);
        fit.begin(prepared.nominalFrame().values());
        fit.linearise();
        hypotheses.update();
        @Nullable Cadence[] cadences = new Cadence[prepared.meters().size()];
        Arrays.setAll(cadences, m -> cadence(prepared.measurement(m), frameRate));
        return PaceGroup.of(cadences).stream().map(group -> {
            BitSet meters = new BitSet();
            IntStream.concat(Arrays.stream(group.faster()), Arrays.stream(group.members())).forEach(meters::set);
            double pace = group.pace();
            boolean ownClock = Arrays.stream(group.members())
                    .anyMatch(m -> !Objects.requireNonNull(cadences[m]).inStep());
            // On its own clock a meter may see only a part of the fault's first interval.
            int lost = Moment.frames(SpikeFilter.DELAY, pace) + (ownClock ? 1 : 0);
            double frames = Math.rint(window / pace) - lost;
            boolean tooFew = frames < Math.max(2, Moment.frames(AlarmRules.LEAST_FRAMES, pace));
            if (tooFew && !ownClock) {
                return new Outlook(meters, window, Double.NaN);
            }
            frames = tooFew ? Math.max(2, Moment.frames(DetectionLimits.FRAMES, pace)) : frames;
            return new Outlook(meters, tooFew ? (frames + lost) * pace : window, DetectionLimits.detectableScore(
                    hypotheses.threshold(settings.falseAlarmProbability(pace)), frames, probability));
        }).toList();
    }

    /** Null for a pseudo-measurement, which the monitor does not use. */
    private static @Nullable Cadence cadence(Measurement meter, double frameRate) {
        Cadence stated = new Cadence(meter.reporting(), false, false);
        return meter.origin() != Origin.METER ? null
                : stated.pace() > 0 ? stated : new Cadence(new Reporting(1 / frameRate, 0, 0), true, false);
    }
}
