package org.openhif.detection;

import org.openhif.model.FindingKind;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The causes that the monitor knows of, and what they leave of each frame's scores. */
final class Causes {
    private static final Projection NONE = new Projection(List.of());
    private static final double[] NO_SIZES = {};
    /** Taps and capacitors may be many; more other causes than a diagnosis holds mean that the model is wrong. */
    private static final int MOST = 3 * Diagnosis.MOST_CAUSES;

    private final Tracker tracker;
    private final Hypotheses hypotheses;
    private final List<Cause> all = new ArrayList<>();
    private final double[] stretches;
    private final double[] left;
    private Projection projection = NONE;
    private Projection lasting = NONE;
    private Projection large = NONE;
    private boolean modelWrong;
    private int linearisation;
    private int version;

    Causes(Tracker tracker) {
        this.tracker = tracker;
        hypotheses = tracker.hypotheses();
        stretches = new double[hypotheses.size()];
        left = new double[hypotheses.size()];
    }

    /** The tracker's scores less the causes, at unit variance. */
    double[] subtract() {
        double[] scores = tracker.scores();
        follow();
        if (projection.isEmpty()) {
            return scores;
        }
        double[] sizes = projection.fit(h -> scores[h]);
        for (int h = 0; h < left.length; h++) {
            left[h] = (scores[h] - projection.explained(h, sizes)) * stretches[h];
        }
        return left;
    }

    /** Writes the scores of an earlier frame less the causes that must not be learned. */
    void subtractLasting(float[] scores, double[] rest) {
        for (int h = 0; h < rest.length; h++) {
            rest[h] = scores[h];
        }
        if (!lasting.isEmpty()) {
            double[] then = lasting.fit(h -> scores[h]);
            Arrays.setAll(rest, h -> rest[h] - lasting.explained(h, then));
        }
    }

    /** Tells the tracker what to expect in the next frame. */
    void forecast() {
        tracker.expect(large, large.isEmpty() ? NO_SIZES : large.fit(h -> tracker.scores()[h]));
    }

    /** Renews the signatures after a new linearisation. */
    void follow() {
        if (linearisation != tracker.version()) {
            linearisation = tracker.version();
            all.forEach(this::sign);
            project();
        }
    }

    void add(Cause cause) {
        all.add(cause);
        update(cause);
    }

    /** Follows a change in a cause's hypothesis or flags. */
    void update(Cause cause) {
        sign(cause);
        project();
    }

    /** Takes over a cause before anything is linearised. */
    void recall(Cause cause) {
        hypotheses.require(cause.hypothesis);
        all.add(cause);
    }

    void remove(Cause cause) {
        all.remove(cause);
        project();
    }

    private void sign(Cause cause) {
        int h = cause.hypothesis;
        hypotheses.require(h);
        cause.signatures = !hypotheses.isTestable(h) ? List.of()
                : Stream.concat(Stream.of(hypotheses.signature(h)), hypotheses.companions(h).stream()).toList();
    }

    private void project() {
        version++;
        projection = of(cause -> true);
        lasting = of(cause -> !cause.learnable);
        large = of(cause -> cause.large && !cause.switching && hypotheses.canBeTakenOff(cause.hypothesis));
        modelWrong = all.size() >= MOST || all.stream().anyMatch(cause -> cause.switching) || all.stream()
                .filter(cause -> hypotheses.kind(cause.hypothesis) != FindingKind.PARAMETER_ERROR)
                .count() >= Diagnosis.MOST_CAUSES;
        if (!all.isEmpty()) {
            Arrays.setAll(stretches, projection::stretch);
        }
    }

    Projection of(Predicate<Cause> condition) {
        return new Projection(all.stream().filter(condition).flatMap(cause -> cause.signatures.stream()).toList());
    }

    Projection projection() {
        return projection;
    }

    /** See {@link Projection#stretch}. */
    double stretch(int h) {
        return all.isEmpty() ? 1 : stretches[h];
    }

    /** The faults that leave no trace, or none besides that of a meter known to be bad. */
    IntStream blind() {
        Projection meters = of(cause -> cause.alarm != null && cause.hypothesis < hypotheses.rows());
        return IntStream.range(hypotheses.rows(), hypotheses.rows() + hypotheses.faults())
                .filter(h -> !hypotheses.isTestable(h) || !meters.isEmpty() && meters.stretch(h) == 0);
    }

    /** Whether the network is so unlike its model that further causes would mean nothing. */
    boolean isModelWrong() {
        return modelWrong;
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    List<Cause> all() {
        return List.copyOf(all);
    }

    /** A number that changes with the causes and with the linearisation. */
    int version() {
        return version;
    }
}
