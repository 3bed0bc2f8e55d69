package org.openhif.monitoring;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openhif.diagnosis.Findings;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.NeutralDisplacement;
import org.openhif.diagnosis.Quantiles;
import org.openhif.diagnosis.Ranking;
import org.openhif.diagnosis.SteadyFloors;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.Sentences;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;

/** How small a fault the monitor can find at each place now, and the status that follows from that. */
final class DetectionLimits {
    /** The limits hold for a steady fault that is to be found with this probability, in so long or so many frames. */
    private static final double PROBABILITY = 0.95;
    private static final double SECONDS = 1;
    static final int FRAMES = 32;
    /** The share of those frames that a test has: windows are tested in turns, and begin where a block does. */
    private static final double USED = 0.75;
    /** A blind place is watched again under this share of the limit, so that it does not come and go. */
    private static final double RECOVERED = 0.8;
    /** The status is said again when the worst limit has changed by this factor. */
    private static final double CHANGED = 2;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final ScoreScatter scatter;
    private final MonitorSettings settings;
    /** By fault, the current in A under which none is promised, however exact the meters. */
    private final double[] least;
    private final BitSet overLimit = new BitSet();
    /** By fault, NaN where {@linkplain SteadyFloors a load or a tap step would explain it}, and when that held. */
    private double[] steadyFloors = {};
    private List<Object> steadyFor = List.of();
    private List<Place> saidBlind = List.of();
    private double saidWorst;
    private String saidLimits = "";

    DetectionLimits(LeastSquares fit, Hypotheses hypotheses, ScoreScatter scatter, MonitorSettings settings) {
        this.fit = fit;
        this.hypotheses = hypotheses;
        this.scatter = scatter;
        this.settings = settings;
        NeutralDisplacement neutral = new NeutralDisplacement(hypotheses.prepared());
        least = faults().mapToDouble(h -> Math.max(settings.minimumCurrent(),
                neutral.leastCurrent(hypotheses.disturbance(h)))).toArray();
    }

    /** The size, in one frame's deviations, that white noise lets so many frames show with a probability. */
    static double detectableScore(double threshold, double frames, double probability) {
        return (threshold + Quantiles.normal(1 - probability))
                * Math.sqrt(ChangeDetector.whiteVariance(frames, History.BASELINE * frames) / USED);
    }

    /** By fault, in A; infinite where it would leave no trace. */
    double[] currents(Moment now) {
        double frames = frames(now);
        double score = detectableScore(now.threshold(), frames, PROBABILITY);
        IntToDoubleFunction variances = scatter.variances(History.level(frames));
        double[] currents = faults().mapToDouble(h -> Math.max(least[h - hypotheses.rows()],
                score * hypotheses.deviation(h) * Math.sqrt(variances.applyAsDouble(h)))).toArray();
        hypotheses.blind().forEach(h -> currents[h - hypotheses.rows()] = Double.POSITIVE_INFINITY);
        if (fit.usesPriors()) {
            List<Object> state = List.of(fit.coverage(), fit.gain().hasSlack());
            if (!state.equals(steadyFor)) {
                steadyFor = state;
                steadyFloors = SteadyFloors.of(fit, hypotheses);
            }
            IntStream.range(0, currents.length).filter(k -> Double.isNaN(steadyFloors[k]))
                    .forEach(k -> currents[k] = Double.POSITIVE_INFINITY);
        }
        return currents;
    }

    private static double frames(Moment now) {
        return Math.max(now.frames(FRAMES), SECONDS / now.interval());
    }

    private IntStream faults() {
        return IntStream.range(hypotheses.rows(), hypotheses.rows() + hypotheses.faults());
    }

    List<Place> places() {
        return faults().mapToObj(hypotheses::place).toList();
    }

    Set<Place> supplySide() {
        return faults().filter(hypotheses::isOnSupplySide).mapToObj(hypotheses::place).collect(Collectors.toSet());
    }

    /** @param examination the frames that one takes in the background */
    AlarmPublisher.Condition condition(List<Incident> incidents, Moment now, int examination) {
        // Where a fault is suspected, the reviews of that incident keep watch.
        BitSet suspected = new BitSet();
        incidents.stream().filter(incident -> incident.state == Incident.State.EXPLAINED
                && (incident.mayBeFault || incident.alarm == null)).forEach(incident -> suspected.or(incident.related));
        double[] currents = currents(now);
        int first = hypotheses.rows();
        faults().filter(h -> !suspected.get(h)).forEach(h -> overLimit.set(h,
                currents[h - first] > settings.blindCurrent() * (overLimit.get(h) ? RECOVERED : 1)));
        BitSet blind = (BitSet) overLimit.clone();
        faults().filter(h -> !hypotheses.isTestable(h)).forEach(blind::set);
        List<Place> places = blind.stream().mapToObj(hypotheses::place).toList();
        DoubleSummaryStatistics watched = faults().filter(h -> !blind.get(h) && !suspected.get(h))
                .mapToDouble(h -> currents[h - first]).summaryStatistics();
        if (!places.equals(saidBlind) || saidLimits.isEmpty()
                || suspected.isEmpty() && Math.abs(Math.log(watched.getMax() / saidWorst)) > Math.log(CHANGED)) {
            saidBlind = places;
            saidWorst = watched.getMax();
            saidLimits = watched.getCount() == 0 ? "" : " The smallest fault that is found within "
                    + Sentences.number((frames(now) + examination) * now.interval()) + " s is " + range(watched);
        }
        return condition((places.isEmpty() || blind.cardinality() < hypotheses.faults())
                && blind.stream().allMatch(hypotheses::isOnSupplySide), places, misfits(incidents) + saidLimits);
    }

    /** @param rest further sentences, each after a space */
    static AlarmPublisher.Condition condition(boolean watching, List<Place> blind, String rest) {
        if (!watching) {
            return new AlarmPublisher.Condition(MonitorStatus.Kind.BLIND,
                    "Blind at " + Findings.list(blind) + "." + rest, blind);
        }
        return new AlarmPublisher.Condition(MonitorStatus.Kind.WATCHING, "Watching every place" + (blind.isEmpty()
                ? "." : " but the supply side, " + Findings.list(blind) + ".") + rest, blind);
    }

    private static String range(DoubleSummaryStatistics currents) {
        String low = Sentences.number(currents.getMin());
        String high = Sentences.number(currents.getMax());
        return low.equals(high) ? low + " A." : low + " to " + high + " A, depending on the place.";
    }

    private String misfits(List<Incident> incidents) {
        List<String> near = incidents.stream().filter(incident -> incident.state == Incident.State.MISFIT)
                .flatMap(incident -> incident.terms.stream()).map(Ranking.Candidate::hypothesis)
                .map(h -> hypotheses.isMeter(h) ? hypotheses.prepared().measurement(h).element() : hypotheses.id(h))
                .distinct().sorted().toList();
        return near.isEmpty() ? "" : " The readings do not fit the network near " + Sentences.list(near)
                + ". Check the switches and the meters there.";
    }
}
