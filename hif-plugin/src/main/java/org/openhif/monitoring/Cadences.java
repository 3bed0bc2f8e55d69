package org.openhif.monitoring;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.metering.Assumptions;
import org.openhif.model.Frame;
import org.openhif.model.Measurement;
import org.openhif.model.Origin;
import org.openhif.model.Reporting;

/** How each meter reports: as its plan states, or else as its readings show. */
final class Cadences {
    /** Paces that differ by this factor are judged apart. */
    static final double APART = 2.5;
    /** Uneven reports are by exception if this share of the meters show them. Else some were just lost. */
    private static final double BY_EXCEPTION = 1 / 3.0;
    /** No SCADA system scans faster, in seconds. */
    private static final double FASTEST_SCAN = 0.5;
    /** Readings whose squared residuals are this share of what their noise would give have no noise. */
    private static final double EXACT = 0.01;
    private static final int MOST_ITERATIONS = 20;

    private final PreparedModel prepared;
    private final List<Measurement> meters;
    private final @Nullable Cadence[] seen;
    private final @Nullable CadenceLearner[] learners;
    private final BitSet learning = new BitSet();
    private long frames;
    private boolean anyKnown;
    private boolean changed;
    private @Nullable Boolean exact;

    /** @param known what an earlier run found, by meter id */
    Cadences(PreparedModel prepared, Map<String, Cadence> known) {
        this.prepared = prepared;
        meters = IntStream.range(0, prepared.meters().size()).mapToObj(prepared::measurement).toList();
        seen = new Cadence[meters.size()];
        learners = new CadenceLearner[seen.length];
        for (int m = 0; m < seen.length; m++) {
            Measurement meter = meters.get(m);
            if (meter.origin() == Origin.METER) {
                Cadence stated = new Cadence(meter.reporting(), false, false);
                Cadence saved = known.get(meter.id());
                seen[m] = stated.pace() == 0 ? saved : orSlower(stated, saved);
                learning.set(m, seen[m] == null || stated.pace() > 0 && !stated.isByException());
                anyKnown |= seen[m] != null;
            }
        }
        changed = anyKnown;
    }

    /** Learns from a frame, and gives it without the readings that cannot be placed in time yet. */
    Frame sift(Frame frame) {
        frames++;
        double[] values = frame.values();
        for (int m = learning.nextSetBit(0); m >= 0; m = learning.nextSetBit(m + 1)) {
            if (!Double.isNaN(values[m]) && !hear(m, frame)) {
                values = values == frame.values() ? values.clone() : values;
                values[m] = Double.NaN;
            }
        }
        return values == frame.values() ? frame : new Frame(frame.time(), values);
    }

    private boolean hear(int m, Frame frame) {
        CadenceLearner learner = Objects.requireNonNullElseGet(learners[m], () -> new CadenceLearner(meters.get(m)));
        boolean news = learner.hear(frames, frame.time(), frame.values()[m], () -> isExact(frame));
        Cadence old = seen[m];
        Cadence found = learner.cadence();
        Cadence stated = new Cadence(meters.get(m).reporting(), false, false);
        if (found != null && stated.pace() > 0) {
            seen[m] = orSlower(stated, found);
        } else if (found != null && (old == null || old.repeats() != found.repeats())) {
            seen[m] = found;
        }
        changed |= !Objects.equals(seen[m], old);
        learning.set(m, !learner.isDone());
        learners[m] = learner.isDone() ? null : learner;
        return seen[m] != null || news && (learner.follows() || !anyKnown);
    }

    /** An export may hold only some of the scans that its meters make. */
    private static Cadence orSlower(Cadence stated, @Nullable Cadence found) {
        return found != null && !stated.isByException() && found.pace() > APART * stated.pace()
                ? stated.with(found.pace(), 0) : stated;
    }

    private boolean isExact(Frame frame) {
        if (exact == null) {
            LeastSquares fit = new LeastSquares(prepared);
            fit.begin(frame.values());
            exact = fit.solve(MOST_ITERATIONS) && IntStream.range(0, seen.length).filter(fit.targets()::isOn)
                    .mapToDouble(m -> Math.pow(fit.mu()[m], 2) / fit.gain().weight(m)).sum()
                    < EXACT * fit.coverage().degreesOfFreedom();
        }
        return exact;
    }

    /** Whether {@link #settle} has news. */
    boolean hasChanged() {
        return changed;
    }

    /** By meter; null where it is not known yet. The meters of one SCADA system are taken to be alike. */
    @Nullable Cadence[] settle() {
        changed = false;
        anyKnown = true;
        List<Cadence> scanned = IntStream.range(0, seen.length).filter(this::mayBeScada).mapToObj(m -> seen[m])
                .map(Objects::requireNonNull).toList();
        List<Reporting> uneven = scanned.stream().filter(Cadence::isByException).map(Cadence::reporting).toList();
        boolean byException = !uneven.isEmpty() && uneven.size() >= BY_EXCEPTION * scanned.size();
        double scan = byException ? median(uneven, Reporting::scanSeconds) : 0;
        double band = byException ? median(uneven, Reporting::deadbandPercent) : 0;
        @Nullable Cadence[] settled = seen.clone();
        for (int m = 0; m < seen.length; m++) {
            Cadence own = seen[m];
            if (own != null && byException && mayBeScada(m) && own.pace() * APART > scan) {
                settled[m] = own.with(scan, band);
            } else if (own != null && !meters.get(m).reporting().isStated()) {
                settled[m] = own.with(own.reporting().scanSeconds(), 0);
            }
        }
        return settled;
    }

    private boolean mayBeScada(int m) {
        Cadence own = seen[m];
        Reporting stated = meters.get(m).reporting();
        return own != null && stated.scanSeconds() == 0 && !own.isMean() && !own.repeats() && own.pace() >= FASTEST_SCAN
                && !prepared.type(m).isAngle() && prepared.partner(m) == PreparedModel.NONE;
    }

    private static double median(List<Reporting> all, ToDoubleFunction<Reporting> figure) {
        return all.stream().mapToDouble(figure).sorted().skip((all.size() - 1) / 2).findFirst().orElseThrow();
    }

    /** Sentences on what was assumed of the meters that are not in step. */
    List<String> assumptions(@Nullable Cadence[] settled) {
        IntFunction<Optional<Cadence>> own = m -> Optional.ofNullable(settled[m])
                .filter(cadence -> !cadence.inStep() || cadence.isByException());
        return Assumptions.of(meters, m -> own.apply(m).map(Cadence::reporting).orElse(Reporting.UNSTATED),
                m -> own.apply(m).filter(Cadence::repeats).isPresent());
    }

    /** What the readings have shown, by meter id. */
    Map<String, Cadence> save() {
        Map<String, Cadence> known = new TreeMap<>();
        for (int m = 0; m < seen.length; m++) {
            if (seen[m] != null) {
                known.put(meters.get(m).id(), seen[m]);
            }
        }
        return known;
    }
}
