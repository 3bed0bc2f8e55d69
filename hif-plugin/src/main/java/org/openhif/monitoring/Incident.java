package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Cause;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.model.Alarm;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Something that the monitor has found and follows, whether or not it has raised an alarm. */
final class Incident {
    /** What is being done about it. */
    enum State {
        /** One cause explains it. */
        EXPLAINED,
        /** No few causes do: the readings do not fit the network there. */
        MISFIT,
        /** It is a wrong parameter, which the model now has right. */
        CORRECTED
    }

    /** In seconds. */
    final double onset;
    /** The number of its first frame in the history. */
    final long firstFrame;
    /** The frames before it; null if it shows against the network file, and not as a change. */
    @Nullable Block baseline;
    /** The few frames just before it, for the readings' steps. */
    final @Nullable Block justBefore;
    /** By meter or clock, the evidence of its own step. It is kept once the alarm is raised. */
    final Map<Integer, Double> steps = new HashMap<>();
    /** The hypotheses whose scores it moves. */
    final BitSet related = new BitSet();
    State state = State.EXPLAINED;
    /** What it consists of, the strongest first. */
    List<Ranking.Candidate> terms;
    /** Whether it is a fault, or a fault is a serious rival. */
    boolean mayBeFault;
    /** The largest size of its leader so far. */
    double peakSize;
    /** The number of frames that must not show it before it counts as ended. */
    int quietFrames;
    long nextReview;
    /** Whether it has bent the estimates of the frames so far. */
    boolean bent;
    /** The weights over the rows that give its size, and their product with the last window reviewed. */
    double[] gauge = {};
    double gauged;
    /** The last word on it, and the highest score so far. */
    @Nullable Alarm alarm;
    double peakScore;

    Incident(List<Ranking.Candidate> terms, double onset, long firstFrame, @Nullable Block baseline,
             @Nullable Block justBefore) {
        this.terms = terms;
        peakSize = Math.abs(leader().size());
        this.onset = onset;
        this.firstFrame = firstFrame;
        this.baseline = baseline;
        this.justBefore = justBefore;
    }

    Ranking.Candidate leader() {
        return terms.getFirst();
    }

    /** What of some incidents is set aside. A wrong parameter is not: it is corrected as soon as it is confirmed. */
    static List<Ranking.Candidate> setAside(List<Incident> incidents, Hypotheses hypotheses) {
        return incidents.stream()
                .filter(one -> one.state == State.MISFIT || !hypotheses.isParameter(one.leader().hypothesis()))
                .flatMap(one -> one.terms.stream()).toList();
    }

    /** Takes in further channels of its device. */
    void add(Cause cause) {
        terms = Stream.concat(terms.stream(), cause.terms().stream().filter(term -> !has(term))).toList();
    }

    boolean has(Ranking.Candidate term) {
        return terms.stream().anyMatch(own -> own.hypothesis() == term.hypothesis());
    }

    /** How far a cause is this incident, from 0 to 1. */
    double correlation(Cause cause) {
        return terms.stream().mapToDouble(term -> cause.correlation(term.hypothesis())).max().orElse(0);
    }
}
