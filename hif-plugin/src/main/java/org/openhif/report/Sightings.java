package org.openhif.report;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.HifVerdict;

/** One cause as the frames of an analysis saw it, each judging alone. */
final class Sightings {
    /** Evidence that a healthy run shows more often than this may be chance. */
    private static final double CHANCE = 0.01;

    private Finding strongest;
    private HifVerdict verdict;
    private final double first;
    private double last;
    private long frames = 1;
    private final long firstFrame;
    private long lastFrame;

    Sightings(Finding finding, HifVerdict verdict, long frame) {
        this.strongest = finding;
        this.verdict = verdict;
        this.first = verdict.time();
        this.last = first;
        this.firstFrame = frame;
        this.lastFrame = frame;
    }

    /** Counts a later frame's finding if it is of the same kind and phases, and one names the other's first suspect. */
    boolean add(Finding finding, HifVerdict itsVerdict, long frame) {
        if (frame == lastFrame || finding.kind() != strongest.kind() || !finding.phases().equals(strongest.phases())
                || !names(finding, strongest) && !names(strongest, finding)) {
            return false;
        }
        if (Math.abs(finding.score()) > Math.abs(strongest.score())) {
            strongest = finding;
            verdict = itsVerdict;
        }
        last = itsVerdict.time();
        lastFrame = frame;
        frames++;
        return true;
    }

    private static boolean names(Finding one, Finding other) {
        return other.suspects().isEmpty() || one.suspects().contains(other.suspects().getFirst());
    }

    Finding finding() {
        return strongest;
    }

    /**
     * Whether noise alone could explain it. A healthy frame passes the threshold T with the false-alarm probability p,
     * and so reaches the score t with about p Q(t) / Q(T), Q being the normal tail; of n frames, k pass it with at
     * most (n p)^k / k!. One frame keeps the verdict that was asked of it.
     */
    boolean couldBeChance(long judged, double falseAlarmProbability) {
        if (judged == 1 || verdict.rule() == DecisionRule.PUBLISHED) {
            return false;
        }
        double expected = judged * falseAlarmProbability;
        double byScore = expected * tail(strongest.score()) / tail(verdict.scoreThreshold());
        double byCount = Math.exp(frames * Math.log(expected)
                - Gamma.logGamma(frames + 1.0));
        return byScore > CHANCE && byCount > CHANCE;
    }

    private static double tail(double score) {
        return Erf.erfc(Math.abs(score) / Math.sqrt(2));
    }

    String when(long judged, Timeline timeline) {
        return frames == 1 ? (judged == 1 ? "In the frame at " : "In one frame only, at ") + timeline.text(first)
                : "In " + Words.count(frames) + " of " + Words.count(judged, "frame") + ", from " + timeline.text(first)
                        + " to " + timeline.text(last);
    }

    /** All its time if most frames in it saw the cause; else the strongest frame. */
    Timeline.Span span(String style, String label) {
        return 2 * frames > lastFrame - firstFrame ? new Timeline.Span(style, first, last, label)
                : new Timeline.Span(style, verdict.time(), verdict.time(), label);
    }
}
