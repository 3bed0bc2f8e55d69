package org.openhif.monitoring;

import org.openhif.diagnosis.Cause;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.metering.Parameter;

import java.util.List;
import java.util.stream.Stream;

/** Takes the causes that need no patrol into the standing errors: wrong parameters, and meters within their class. */
final class Corrections {
    private static final int MOST_TRIED = 6;
    private final FrameEstimator estimator;
    private final StandingErrors errors;
    private final PastResiduals past;
    private final Hypotheses hypotheses;

    private record Trial(Ranking.Candidate suspect, double factor, double misfit) {
    }

    /** @param hypotheses those that the causes were found with */
    Corrections(FrameEstimator estimator, StandingErrors errors, PastResiduals past, Hypotheses hypotheses) {
        this.estimator = estimator;
        this.errors = errors;
        this.past = past;
        this.hypotheses = hypotheses;
    }

    boolean suits(Incident incident, Cause cause) {
        return hypotheses.isParameter(cause.hypothesis()) || !incident.mayBeFault && cause.terms().stream().allMatch(
                term -> hypotheses.isMeter(term.hypothesis()) && errors.isOrdinary(term.hypothesis(), term.size()));
    }

    /**
     * Corrects a cause, and gives the one that was corrected: it may be a peer.
     *
     * @param large whether it is beyond the linear range, so that no past frame can be corrected by its size
     */
    Cause absorb(Cause cause, long firstFrame, boolean large) {
        Cause absorbed = cause;
        if (large && hypotheses.mayBeOpen(cause.hypothesis())) {
            absorbed = cause.preferring(absorbBest(cause.peers())::equals);
        } else {
            double[] moves = new double[hypotheses.rows()];
            for (Ranking.Candidate term : cause.terms()) {
                estimator.hypotheses().addDirection(term.hypothesis(), -term.size(), moves);
                errors.absorb(term.hypothesis(), term.size());
            }
            past.shift(moves, firstFrame);
        }
        if (large) {
            past.dropSince(0);
        }
        return absorbed;
    }

    /**
     * Beyond the linear range the lines of a loop are twins no more. Of the suspects and their values, the first is
     * taken that fits about as well as any.
     */
    private Ranking.Candidate absorbBest(List<Ranking.Candidate> suspects) {
        List<Trial> trials = suspects.stream().filter(peer -> hypotheses.mayBeOpen(peer.hypothesis())).limit(MOST_TRIED)
                .flatMap(peer -> errors.factorsToTry(peer.hypothesis(), peer.size()).mapToObj(factor ->
                        new Trial(peer, factor, errors.tryFactor(peer.hypothesis(), factor, estimator::misfit))))
                .toList();
        double least = trials.stream().mapToDouble(Trial::misfit).min().orElseThrow();
        Trial best = trials.stream().filter(trial -> trial.misfit() <= least + 1).findFirst().orElseThrow();
        errors.setFactor(best.suspect().hypothesis(), best.factor());
        errors.apply();
        estimator.refit();
        return best.suspect();
    }

    /** Whether all corrections of a hypothesis together are worth a word. */
    boolean isNotable(int h) {
        return hypotheses.isParameter(h) && !errors.isOrdinary(h);
    }

    /** A parameter's cause with the whole of its correction as its size. */
    Cause whole(Cause cause) {
        double factor = errors.factor(cause.hypothesis());
        boolean ofImpedance = hypotheses.parameter(cause.hypothesis()).kind() == Parameter.Kind.ADMITTANCE
                && !hypotheses.canBeTakenOff(cause.hypothesis());
        double size = ofImpedance ? 1 - 1 / factor : factor - 1;
        return new Cause(Stream.concat(Stream.of(cause.chosen().sized(size, Math.abs(size) / cause.score())),
                cause.peers().stream().skip(1)).toList(), List.of(), cause.lead(), cause.signatures());
    }
}
