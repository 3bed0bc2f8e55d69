package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Cause;
import org.openhif.diagnosis.CauseTable;
import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.NeutralDisplacement;
import org.openhif.diagnosis.Ranking;
import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Answers the questions that an incident puts to the frames. Those about evidence hold for the last one gathered. */
final class Examiner {
    /** An incident has ended when its score is under this, or twice this for a large one. */
    private static final double ENDED = 3;
    /** In standard deviations. */
    private static final double GROWN = 2;
    /** An examination takes about as long as so many factorisations of the estimate. */
    static final int LENGTH = 3;

    private final PastResiduals past;
    private final History history;
    private final StandingErrors errors;
    private final WindowTest test;
    private final ReadingSteps steps;
    private final Hypotheses hypotheses;
    private final NeutralDisplacement neutral;
    private final Agenda agenda;

    Examiner(PastResiduals past, StandingErrors errors, WindowTest test, ReadingSteps steps, Agenda agenda) {
        this.agenda = agenda;
        this.past = past;
        this.errors = errors;
        this.test = test;
        this.steps = steps;
        history = past.history();
        hypotheses = test.hypotheses();
        neutral = new NeutralDisplacement(hypotheses.prepared());
    }

    /**
     * Has a window diagnosed in which something new may have begun.
     *
     * @param baseline   null for the network file
     * @param justBefore the frames from which the readings have stepped, if they have
     * @param others     the incidents that are set aside
     */
    void examine(Block window, @Nullable Block baseline, @Nullable Block justBefore, List<Incident> others, Moment now,
                 Consumer<Evidence> then) {
        examine(window, baseline, others, now, () -> justBefore == null || justBefore.frames() == 0
                ? scores -> CauseTable.StepEvidence.NONE : steps.between(justBefore, window, hypotheses), then);
    }

    /** Has the latest frames of an incident diagnosed. */
    void review(Incident incident, Block window, List<Incident> others, Moment now, Consumer<Evidence> then) {
        if (incident.alarm == null && incident.justBefore != null && incident.justBefore.frames() > 0) {
            examine(window, incident.baseline, incident.justBefore, others, now, then);
        } else {
            examine(window, incident.baseline, others, now, () -> keptSteps(incident), then);
        }
    }

    private void examine(Block window, @Nullable Block baseline, List<Incident> others, Moment now,
                         Supplier<ReadingSteps.ByScores> gatherSteps, Consumer<Evidence> then) {
        agenda.compute(LENGTH, () -> {
            Runnable factorise = test.prepare(window, baseline, Incident.setAside(others, hypotheses), now.interval());
            ReadingSteps.ByScores stepsOfScores = gatherSteps.get();
            UnaryOperator<CauseTable.StepEvidence> withFrozen = steps.withFrozen();
            return () -> {
                factorise.run();
                double[] scores = test.scores(window);
                CauseTable.StepEvidence heard = stepsOfScores.given(scores);
                CauseTable table = new CauseTable(hypotheses, window::reading, withFrozen.apply(heard), failed(others));
                Diagnosis diagnosis = new Diagnosis(hypotheses, scores, now.threshold(), table, h -> true);
                if (others.stream().flatMap(other -> other.terms.stream()).noneMatch(hypotheses::mayDisplaceNeutral)) {
                    diagnosis.explainingDisplacement(
                            neutral.excess(window::reading, baseline == null ? null : baseline::reading));
                }
                return new Evidence(window, scores, table, heard, diagnosis.causes(), diagnosis.leadingScore());
            };
        }, then);
    }

    /** The buses whose devices have failed. */
    private Set<Integer> failed(List<Incident> incidents) {
        return incidents.stream().filter(incident -> incident.terms.size() > 1)
                .map(incident -> hypotheses.device(incident.leader().hypothesis())).collect(Collectors.toSet());
    }

    /** The evidence from the onset. While a fault rivals a bad meter, each further step of the cause adds its own. */
    private ReadingSteps.ByScores keptSteps(Incident incident) {
        int meter = incident.leader().hypothesis();
        // A meter that was not among the suspects then has lost by the margin at least.
        double unheard = incident.justBefore == null ? 0 : -Ranking.MARGIN / 2;
        CauseTable.StepEvidence kept = (other, size, deviation) -> incident.steps.getOrDefault(other, unheard);
        if (!incident.mayBeFault || !hypotheses.isMeter(meter) || incident.gauge.length == 0) {
            return scores -> kept;
        }
        Block after = history.latest(incident.quietFrames / 2, incident.firstFrame);
        Block before = history.sum(incident.firstFrame, after.first(), after.frames(), history.newBlock());
        if (before.frames() == 0) {
            return scores -> kept;
        }
        double step = size(incident, after) - size(incident, before);
        ReadingSteps.ByScores further = steps.between(before, after, hypotheses);
        return scores -> {
            double deviation = hypotheses.deviation(meter) * Math.sqrt(8);
            if (Math.abs(step) > Ranking.MARGIN / 2 * deviation) {
                incident.steps.merge(meter, further.given(scores).logLikelihoodRatio(meter, step, deviation),
                        Double::sum);
            }
            return kept;
        };
    }

    /** Sets the weights by which {@link #size} follows an incident's leader. */
    void gauge(Incident incident, Block window) {
        int leader = incident.leader().hypothesis();
        incident.gauge = hypotheses.weighed(leader);
        Arrays.setAll(incident.gauge, row -> incident.gauge[row] * Math.pow(hypotheses.deviation(leader), 2));
        incident.gauged = size(incident, window);
    }

    /** An incident's size in a block, but for a constant. It needs no factorisation. */
    double size(Incident incident, Block block) {
        return Vectors.dot(incident.gauge, past.rows(block));
    }

    /**
     * Whether the likeliest cause is that a leak or a small load without a meter has ended. One that was there from the
     * start, and small enough, has passed for standing errors.
     */
    boolean showsEndOfLeak(Evidence evidence, Moment now) {
        double[] scores = evidence.scores();
        return !evidence.causes().isEmpty() && IntStream.range(0, hypotheses.faults())
                .mapToObj(fault -> hypotheses.rows() + fault).min(Comparator.comparingDouble(h -> scores[h]))
                .filter(h -> -scores[h] * hypotheses.deviation(h) < 2 * now.threshold() * errors.unresolved(h))
                .filter(h -> Diagnosis.isBeatenBy(evidence.causes(), scores[h], now.threshold())).isPresent();
    }

    /** How much of a cause the latest quarter of the window still shows. */
    double lastingShare(Cause cause, Evidence evidence) {
        return share(cause, evidence, 4);
    }

    /** A cause that has clearly grown within the window gets the size that it has in the later half. */
    Cause grown(Cause cause, Evidence evidence) {
        // The later half differs from the whole by one deviation of the whole.
        double share = share(cause, evidence, 2);
        return cause.channels().isEmpty() && (share - 1) * cause.score() > GROWN
                ? cause.scaled(share, Math.sqrt(2)) : cause;
    }

    private double share(Cause cause, Evidence evidence, int parts) {
        Block latest = history.latest(Math.max(1, evidence.window().frames() / parts), 0);
        int h = cause.terms().stream().map(Ranking.Candidate::hypothesis)
                .max(Comparator.comparingDouble(term -> Math.abs(evidence.scores()[term]))).orElseThrow();
        return test.scores(latest)[h] / evidence.scores()[h];
    }

    /**
     * Silence needs evidence: the quiet frames must have been able to show the incident at its last size.
     *
     * @param unexplained whether no cause in the evidence is related to it
     */
    boolean hasEnded(Incident incident, Evidence evidence, boolean unexplained) {
        Block quiet = history.latest(incident.quietFrames, incident.firstFrame);
        int leader = incident.leader().hypothesis();
        if (quiet.frames() < incident.quietFrames || steps.isFrozen(leader)) {
            return false;
        }
        if (incident.alarm == null && incident.state == Incident.State.EXPLAINED && unexplained) {
            return true;
        }
        double scale = scale(quiet, evidence);
        double expected = scale * Math.abs(incident.leader().size()) / hypotheses.deviation(leader);
        double bound = Math.min(expected / 2, Math.clamp(expected / 4, ENDED, 2 * ENDED));
        // A size that changes its sign, as that of a clock which runs away, cancels in the mean of the whole.
        return hypotheses.isTestable(leader) && scale * incident.peakSize / hypotheses.deviation(leader) > ENDED
                && left(incident, quiet, evidence) < bound && left(incident,
                history.latest(incident.quietFrames / 3, incident.firstFrame), evidence) < Math.max(ENDED, bound);
    }

    /** The highest score of an incident's terms in a block. */
    private double left(Incident incident, Block block, Evidence evidence) {
        double[] scores = test.scores(block);
        return scale(block, evidence) * incident.terms.stream().mapToInt(Ranking.Candidate::hypothesis)
                .mapToDouble(h -> hypotheses.evidence(h, scores[h])).max().orElseThrow();
    }

    private static double scale(Block block, Evidence evidence) {
        return Math.sqrt(Math.min(1, (double) block.frames() / evidence.window().frames()));
    }

    /** The hypotheses under the weights of the last evidence. */
    Hypotheses hypotheses() {
        return hypotheses;
    }
}
