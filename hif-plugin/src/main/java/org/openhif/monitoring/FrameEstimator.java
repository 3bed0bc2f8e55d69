package org.openhif.monitoring;

import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.FaultFit;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.estimation.Uncertainty;
import org.openhif.math.Vectors;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Follows the state from frame to frame, and gives each frame's residuals.
 *
 * <p>A frame costs one step on a kept factor, which is renewed in the background. Only frames that this step cannot
 * follow are linearised and iterated in their own time.
 */
final class FrameEstimator {
    private static final int MOST_MISFITS = 16;
    /** A {@link #hurry} lasts for so many frames. */
    private static final int CALM_FRAMES = 64;
    private static final int MOST_TURNS = 3;
    private static final int MOST_ITERATIONS = 12;
    /** The step that ends an iteration, in standard deviations. */
    private static final double SETTLED = 0.3;
    /** Under this share of their nominal values, voltages are those of a dead feeder. */
    private static final double DEAD = 0.2;
    /** A share of the nominal voltage, by which a displaced neutral turns a fault's current by a degree or more. */
    private static final double DISPLACED = 0.02;
    /** In nominal voltages. An earth fault lifts the sound phases to sqrt(3), and no fault lifts them to this. */
    private static final double HIGHEST = 2.5;
    /** In SI units. No network has such a value: it is a historian's mark for a missing one, such as 1e30. */
    private static final double NO_READING = 1e11;

    private final PreparedModel prepared;
    private final LeastSquares fit;
    private final Targets targets;
    private final Hypotheses hypotheses;
    private final DeviceClocks clocks;
    private final MeterNoise noise;
    private final StandingErrors errors;
    /** By meter, the magnitude from which its reading counts as missing, in its own unit. */
    private final double[] largest;
    private final int[] voltages;
    private final Agenda agenda;
    private final Gaps gaps;
    private final Linearisation present;
    /** The frame's readings as they came, and on one clock with their gaps filled. */
    private final double[] readings;
    private final double[] values;
    private final double[] previous;
    /** By angle of a rectangular phasor: its estimate without jumps, about which its readings are averaged. */
    private final double[] anchors;
    private final double[] rows;
    private final double[] mu;
    /** As in a sample. */
    private final double[] residuals;
    private final double[] clockPulls;
    /** The one that is made in the background, if any ever was. */
    private @Nullable Linearisation next;
    private List<Ranking.Candidate> known = List.of();
    private boolean hasState;
    /** The number of the latest frames that fit, or minus that of those that do not. */
    private long run;
    /** The frames since the last hurry. */
    private long calm;
    private boolean stale = true;
    /** The largest residual after the last iteration, which is large while standing errors are not yet learned. */
    private double standing;
    private int pattern;
    private int version;

    FrameEstimator(Linearisation present, MeterNoise noise, StandingErrors errors, Agenda agenda) {
        this.present = present;
        this.noise = noise;
        this.errors = errors;
        this.agenda = agenda;
        fit = present.fit();
        hypotheses = present.hypotheses();
        prepared = fit.prepared();
        targets = fit.targets();
        gaps = new Gaps(prepared);
        clocks = new DeviceClocks(hypotheses);
        int meters = prepared.meters().size();
        // A pseudo-measurement does not follow its load, so every load change would look like a fault.
        largest = IntStream.range(0, meters).mapToDouble(m -> prepared.measurement(m).origin() == Origin.METER
                ? NO_READING / Meter.unit(prepared.type(m)) : 0).toArray();
        voltages = IntStream.range(0, meters)
                .filter(m -> prepared.type(m) == MeasurementType.V && !prepared.isResidual(m)
                        && prepared.nominal(m) > 0).toArray();
        values = new double[meters];
        readings = new double[meters];
        previous = new double[meters];
        anchors = IntStream.range(0, meters).mapToDouble(prepared::nominal).toArray();
        rows = new double[hypotheses.rows()];
        mu = new double[rows.length];
        clockPulls = new double[clocks.turns().length];
        residuals = new double[rows.length + clockPulls.length];
        hear(prepared.nominalFrame());
        gaps.bridgeNone(readings);
        load(h -> false);
        linearise();
    }

    Sample newSample() {
        return new Sample(new float[residuals.length], new float[values.length]);
    }

    /**
     * Takes the next frame, and says whether the kept factor may serve it. Wild readings are gone again before the
     * spike filter would pass them, so they are not worth an iteration.
     */
    boolean hear(Frame frame) {
        Vectors.copy(values, previous);
        double[] given = frame.values();
        for (int m = 0; m < given.length; m++) {
            readings[m] = Math.abs(given[m]) < largest[m] ? given[m] : Double.NaN;
        }
        gaps.hear(readings, frame.time());
        return canBridge() && run > -SpikeFilter.DELAY && calm > CALM_FRAMES;
    }

    /** Has no work put off for a while, since a cause may be beyond the linear range. */
    void hurry() {
        calm = 0;
    }

    private boolean canBridge() {
        return hasState && !present.isPartlyRead() && gaps.areFew();
    }

    /** Takes that frame's readings on to one clock; false if they show a feeder without voltage. */
    boolean align() {
        if (agenda.isInline() && canBridge()) {
            gaps.followAlive();
        } else if (agenda.isInline()) {
            gaps.bridgeNone(readings);
        }
        load(this::hasFailed);
        boolean low = false;
        for (int m : voltages) {
            if (targets.values()[m] > DEAD * prepared.nominal(m)) {
                return true;
            }
            low |= targets.isOn(m);
        }
        return !low;
    }

    /** Whether something of a hypothesis's device is set aside. */
    private boolean hasFailed(int h) {
        return present.aside().hasDevice(hypotheses.device(h));
    }

    private void load(IntPredicate skewed) {
        Vectors.copy(readings, values);
        if (hasState) {
            clocks.align(values, fit::value, present.aside().clocks()::get, skewed);
        }
        gaps.fill(values);
        targets.load(values);
    }

    /** Estimates the aligned frame. */
    void estimate(Sample out) {
        boolean fits = stepFits();
        if (!fits && !agenda.isInline() && !isSpike()) {
            // The work under way belongs to the frame before.
            targets.load(previous);
            agenda.finish();
            align();
            fits = stepFits();
        }
        if (!fits && agenda.isInline() && !gaps.rows().isEmpty()) {
            gaps.bridgeNone(readings);
            load(this::hasFailed);
            fits = stepFits();
        }
        if (fits || !agenda.isInline()) {
            write(out);
            if (fits) {
                fit.advance();
            }
            calm++;
        } else {
            fits = iterate(out);
            hurry();
        }
        hasState |= fits;
        run = fits ? Math.max(run, 0) + 1 : Math.min(run, 0) - 1;
        stale = stale || present.isLeftBehind();
    }

    private boolean stepFits() {
        if (agenda.isInline() && (stale || pattern != targets.pattern())) {
            linearise();
        } else {
            evaluate();
        }
        double step = step();
        // The linear step errs by about its length times the state's distance from the factor's.
        return !present.isPartlyRead()
                && (step < Diagnosis.LARGE || step * fit.distance() < 1 && largestResidual() < plausible());
    }

    /** Whether no more than one phasor is far from the last state. The spike filter will take it out. */
    private boolean isSpike() {
        return IntStream.range(0, values.length)
                .filter(m -> Math.abs(fit.residual(m)) * Math.sqrt(fit.gain().weight(m)) > Diagnosis.LARGE / 2)
                .count() <= 2;
    }

    /**
     * A long step is a large change of load, or a gross error. Iterating explains the first away. The second would only
     * bend the state, which then stays where it was, and the linear step's residuals show the error best. A skew is
     * linear once its currents are turned back.
     */
    private boolean iterate(Sample out) {
        double linear = largestResidual();
        double unskewed = stepWith(h -> true);
        stepWith(this::hasFailed);
        double borneOut = unskewed < linear / 2 ? 0 : innovations() / 2;
        boolean fits = solve(hasState ? Math.max(plausible(), Math.min(linear / 2, unskewed))
                : Double.POSITIVE_INFINITY, borneOut);
        if (!fits || hasCollapsed() && !present.aside().isFollowing() && largestResidual() > Diagnosis.LARGE / 2) {
            fits = false;
            followNewFault(linear / 2, borneOut);
            stepWith(unskewed < linear / 2 ? h -> true : this::hasFailed);
        }
        write(out);
        fit.move(fits && !present.isPartlyRead() ? 1 : 0);
        stale = !fits;
        return fits;
    }

    /** If the frame moves a voltage far, and fits with one more fault, the state goes there. */
    private void followNewFault(double bound, double boundOfSum) {
        double[] before = fit.state().clone();
        if (Arrays.stream(voltages).noneMatch(m -> targets.values()[m] > HIGHEST * prepared.nominal(m))
                && (Arrays.stream(voltages).anyMatch(m -> Math.abs(fit.residual(m)) > DISPLACED * prepared.nominal(m))
                || hasCollapsed())) {
            if (!(FaultFit.solve(fit, hypotheses, this::linearise)
                    && (largestResidual() < bound || residuals().sum() < boundOfSum))) {
                System.arraycopy(before, 0, fit.state(), 0, before.length);
            }
            linearise();
        }
    }

    private boolean hasCollapsed() {
        return Arrays.stream(voltages).anyMatch(m -> fit.value(m) < DEAD * prepared.nominal(m));
    }

    /** Gives the largest residual with these skews turned back. */
    private double stepWith(IntPredicate skewed) {
        load(skewed);
        evaluate();
        step();
        return largestResidual();
    }

    /** Takes the linear step, with the faults at this frame's sizes, and gives its length in deviations. */
    private double step() {
        return gaps.step(present);
    }

    /**
     * Iterates from the present state, and goes back to it unless the largest residual ends under one bound or their
     * sum under another.
     */
    private boolean solve(double bound, double boundOfSum) {
        double[] before = fit.state().clone();
        // The size of a known fault is fixed while the state is iterated, so the two take turns.
        for (int turn = 0; turn < (present.aside().isFollowing() ? MOST_TURNS : 1) && converges(); turn++) {
            linearise();
            step();
            if (largestResidual() < bound || residuals().sum() < boundOfSum) {
                standing = largestResidual();
                return true;
            }
        }
        System.arraycopy(before, 0, fit.state(), 0, before.length);
        linearise();
        return false;
    }

    /**
     * Loads whose P alone is read could exchange reactive power until the losses hide a fault. So their readings give
     * way while the state is iterated, and a linear step from there shows the fault whole. So do the magnitudes of
     * currents, about whose circles the iteration would creep.
     */
    private boolean converges() {
        targets.doubtPartlyReadLoads(Linearisation.UNREAD, targets.weights());
        if (present.isPartlyRead()) {
            targets.doubtBareCurrents(Linearisation.UNREAD);
        }
        if (fit.solve(MOST_ITERATIONS, SETTLED)) {
            return true;
        }
        fit.restart();
        setOffsets();
        return fit.solve(MOST_ITERATIONS, SETTLED);
    }

    /** The largest residual that is no new gross error. */
    private double plausible() {
        return Math.max(Diagnosis.LARGE / 2, 2 * standing);
    }

    /** The largest residual of the last frame in the present network, in standard deviations. The state stays. */
    double misfit() {
        double[] before = fit.state().clone();
        double largest = fit.solve(MOST_ITERATIONS, SETTLED) ? largestResidual() : Double.POSITIVE_INFINITY;
        System.arraycopy(before, 0, fit.state(), 0, before.length);
        return largest;
    }

    /** Has the state follow other standing errors. */
    void refit() {
        // Steps on the old factor converge as fast as the network's change is small.
        for (int turn = 0; turn < MOST_TURNS && canBridge() && pattern == targets.pattern() && lastFits(); turn++) {
            evaluate();
            double step = step();
            fit.move(Double.isFinite(step) ? 1 : 0);
            if (step < Diagnosis.LARGE) {
                renew();
                return;
            }
        }
        gaps.bridgeNone(readings);
        load(this::hasFailed);
        linearise();
        if (hasState) {
            // The old state does not suit the new network, so it is none to go back to.
            step();
            fit.move(1);
            solve(Double.POSITIVE_INFINITY, 0);
        }
    }

    /** In standard deviations. */
    private DoubleStream residuals() {
        return IntStream.range(0, values.length).filter(targets::isOn)
                .mapToDouble(m -> Math.abs(fit.mu()[m]) / Math.sqrt(fit.gain().weight(m)));
    }

    private double largestResidual() {
        return residuals().max().orElse(0);
    }

    /**
     * How far the readings are from the last state, in deviations and but for the furthest phasor. A move of the state
     * that leaves far less than this is borne out by many readings, as when the neutral is displaced.
     */
    private double innovations() {
        double[] sorted = IntStream.range(0, values.length).filter(targets::isOn)
                .mapToDouble(m -> Math.abs(fit.residual(m)) * Math.sqrt(fit.gain().weight(m))).sorted().toArray();
        return Arrays.stream(sorted, 0, Math.max(0, sorted.length - 2)).sum();
    }

    private void write(Sample out) {
        unweigh(fit.mu(), present.aside().expected());
        clocks.addSuspectTurns(residuals, rows.length);
        Vectors.narrow(residuals, out.residuals());
        Vectors.narrow(targets.values(), out.readings());
        for (int m : targets.pairs()) {
            out.readings()[m] = (float) (anchors[m] + Targets.wrap(targets.values()[m] - anchors[m]));
        }
        gaps.rows().stream().forEach(m -> out.readings()[m] = Float.NaN);
    }

    /** Writes the residuals: those of the rows, with current phasors as rectangular ones, then the clocks'. */
    private void unweigh(double[] weighted, double[] expected) {
        fit.gain().unweigh(weighted, residuals);
        for (int row = 0; row < expected.length; row++) {
            residuals[row] += expected[row];
        }
        targets.toRectangular(fit.gain().slopes(), residuals);
        for (int clock = 0; clock < clockPulls.length; clock++) {
            int h = hypotheses.firstClock() + clock;
            clockPulls[clock] = hypotheses.dot(h, weighted);
            residuals[rows.length + clock] = Math.pow(present.clockDeviation(h), 2) * clockPulls[clock];
        }
    }

    private void evaluate() {
        setOffsets();
        fit.evaluate();
    }

    private void setOffsets() {
        present.takeOffCauses();
        errors.writeMeterErrors(targets.values(), fit.offsets());
        clocks.spread(-1, clocks.turns(), 0, fit.offsets());
    }

    /** Weighs and factorises at the present state, with what is known now. */
    void linearise() {
        present.make(noise.learned(), known, present.aside().currents());
        goOn();
    }

    private void goOn() {
        errors.aim();
        evaluate();
        for (int m : targets.pairs()) {
            anchors[m] += Targets.wrap(fit.value(m) - anchors[m]);
        }
        pattern = targets.pattern();
        stale = false;
        version++;
    }

    /** Puts a new linearisation on the agenda, if the estimate or the meters have left the present one. */
    void keepUp() {
        if (!agenda.isInline() && (stale || gaps.isOutdated())) {
            renew();
        }
    }

    private void renew() {
        renew(List.of(noise.learned()), deviations -> { });
    }

    /**
     * Puts a new linearisation on the agenda. It is made at one frame with each of some noises, and the last is kept.
     *
     * @param then is given the {@link Linearisation#testable} deviations of each
     */
    void renew(List<IntToDoubleFunction> noises, Consumer<List<double[]>> then) {
        agenda.compute(noises.size(), () -> {
            Linearisation made = agenda.isInline() ? present : spare();
            double[] alive = made == present ? values : gaps.alive();
            if (made != present) {
                made.follow(present, alive);
            }
            Map<Integer, Complex> currents = present.aside().currents();
            return () -> new Made(made, alive, noises.stream().map(one -> {
                made.make(one, known, currents);
                return made.testable();
            }).toList());
        }, made -> {
            if (made.linearisation() != present) {
                gaps.follow(made.values());
                present.takeOver(made.linearisation(), made.values());
            }
            goOn();
            then.accept(made.deviations());
        });
    }

    private record Made(Linearisation linearisation, double[] values, List<double[]> deviations) {
    }

    private Linearisation spare() {
        next = next == null ? new Linearisation(prepared) : next;
        return next;
    }

    /** Keeps these causes out of the estimate, once the agenda has come to it. */
    void setAside(List<Ranking.Candidate> terms) {
        if (terms.size() != known.size()
                || IntStream.range(0, terms.size()).anyMatch(k -> !SetAside.isAlike(terms.get(k), known.get(k)))) {
            known = terms;
            renew();
        }
    }

    /** Writes a sample's residuals as a vector over the rows of the present linearisation. */
    double[] toRows(double[] sampled, double[] out) {
        System.arraycopy(sampled, 0, out, 0, out.length);
        targets.fromRectangular(fit.gain().slopes(), out);
        clocks.spread(1, sampled, out.length, out);
        return out;
    }

    /** The residuals that a move of the rows leaves. The rest of it, which the state takes, can be far larger. */
    float[] residualsOf(double[] moves) {
        fit.gain().weigh(moves, mu);
        unweigh(mu, new double[0]);
        return Vectors.narrow(residuals, new float[residuals.length]);
    }

    /** Writes the score that one frame with these residuals would give to each hypothesis. */
    double[] score(double[] sampled, double[] scores) {
        fit.gain().weigh(toRows(sampled, rows), mu);
        hypotheses.score(withoutFaults(mu), scores);
        return scores;
    }

    /** Takes the known faults out of weighted residuals. */
    double[] withoutFaults(double[] weighted) {
        return present.aside().takeOut(weighted);
    }

    /** The change of all phasors that goes with a change of the readings. It holds until the next solve. */
    double[] phasorChange(IntToDoubleFunction before, IntToDoubleFunction after, Gain workspace) {
        Arrays.setAll(rows, row -> row < values.length ? after.applyAsDouble(row) - before.applyAsDouble(row) : 0);
        for (int angle : targets.pairs()) {
            int magnitude = prepared.partner(angle);
            double from = before.applyAsDouble(angle);
            double to = after.applyAsDouble(angle);
            rows[magnitude] = after.applyAsDouble(magnitude) * Math.cos(to)
                    - before.applyAsDouble(magnitude) * Math.cos(from);
            rows[angle] = after.applyAsDouble(magnitude) * Math.sin(to)
                    - before.applyAsDouble(magnitude) * Math.sin(from);
        }
        targets.fromRectangular(fit.gain().slopes(), rows);
        Arrays.setAll(rows, row -> present.aside().discards(row) || Double.isNaN(rows[row]) ? 0 : rows[row]);
        if (present.isPartlyRead()) {
            workspace.factoriseLike(fit.gain(), targets.doubtPartlyReadLoads(Linearisation.UNREAD, targets.weights().clone()),
                    new Uncertainty(present.aside().slack(), fit.linearisedAt(), effect -> 0));
        }
        Gain gain = present.isPartlyRead() ? workspace : fit.gain();
        gain.weigh(rows, mu);
        return gain.change();
    }

    /** Those of the last frame, in the users' units. */
    double[] readings() {
        return readings;
    }

    /** By clock, the product of its direction with the last frame's weighted residuals. */
    double[] clockPulls() {
        return clockPulls;
    }

    Linearisation linearisation() {
        return present;
    }

    /** The meters whose readings the last frame lacked, though the factor has them. */
    BitSet gaps() {
        return gaps.rows();
    }

    /** Whether the voltages of a block are those of now. A fault's current follows them, and so does its trace. */
    boolean isNear(Block block) {
        return Arrays.stream(voltages)
                .noneMatch(m -> Math.abs(block.reading(m) - targets.values()[m]) > Linearisation.DRIFT_SHARE * prepared.nominal(m)
                        && Math.abs(block.reading(m) - fit.value(m)) > Linearisation.DRIFT_SHARE * prepared.nominal(m));
    }

    /** Whether the latest frames all fit the network, but for what is set aside. */
    boolean fits(Moment now) {
        return run >= now.frames(SpikeFilter.DELAY + 1);
    }

    boolean lastFits() {
        return run > 0;
    }

    /** Whether frames have not fitted for longer than it takes to find a cause and set it aside. */
    boolean isLost() {
        return -run > MOST_MISFITS;
    }

    /** A number that changes with every linearisation. */
    int version() {
        return version;
    }

    LeastSquares fit() {
        return fit;
    }

    Hypotheses hypotheses() {
        return hypotheses;
    }
}
