package org.openhif.monitoring;

import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.FaultFit;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.model.Frame;

import java.util.Arrays;
import java.util.function.IntPredicate;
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
    /** An iteration may mean a large cause, which must be set aside soon. For so many frames no work is put off. */
    private static final int CALM_FRAMES = 16;
    /** In per unit: the distance from its state within which a factor serves a step of load. */
    private static final double NEAR = 0.05;
    private static final int MOST_TURNS = 3;
    private static final int MOST_ITERATIONS = 12;
    /** The step that ends an iteration, in standard deviations. */
    private static final double SETTLED = 0.3;
    /** A share of the nominal voltage, by which a displaced neutral turns a fault's current by a degree or more. */
    private static final double DISPLACED = 0.02;
    /** In nominal voltages. An earth fault lifts the sound phases to sqrt(3), and no fault lifts them to this. */
    private static final double HIGHEST = 2.5;

    private final PreparedModel prepared;
    private final Linearisation present;
    private final LeastSquares fit;
    private final Targets targets;
    private final Hypotheses hypotheses;
    private final StandingErrors errors;
    private final Agenda agenda;
    private final FrameReadings readings;
    private final Gaps gaps;
    private final Samples samples;
    private final Renewals renewals;
    private boolean hasState;
    /** The number of the latest frames that fit, or minus that of those that do not. */
    private long run;
    /** The frames since the last iteration. */
    private long calm;
    /** The largest residual after the last iteration, which is large while standing errors are not yet learned. */
    private double standing;

    FrameEstimator(Linearisation present, MeterNoise noise, StandingErrors errors, Agenda agenda) {
        this.present = present;
        this.errors = errors;
        this.agenda = agenda;
        fit = present.fit();
        hypotheses = present.hypotheses();
        prepared = fit.prepared();
        targets = fit.targets();
        readings = new FrameReadings(present);
        gaps = readings.gaps();
        samples = new Samples(present, readings);
        renewals = new Renewals(present, noise, gaps, agenda, this::followLinearisation);
        readings.hear(prepared.nominalFrame());
        readings.bridgeNone();
        load(h -> false);
        renewals.linearise();
    }

    /** Takes the next frame, and says whether the kept factor may serve it while work is put off. */
    boolean hear(Frame frame) {
        readings.hear(frame);
        return canBridge() && run > -SpikeFilter.DELAY && calm > CALM_FRAMES;
    }

    private boolean canBridge() {
        return hasState && !present.isPartlyRead() && gaps.areFew();
    }

    /** Takes that frame's readings on to one clock; false if they show a feeder without voltage. */
    boolean align() {
        if (agenda.isInline() && canBridge()) {
            gaps.followAlive();
        } else if (agenda.isInline()) {
            readings.bridgeNone();
        }
        load(this::hasFailed);
        return !readings.areDead();
    }

    private void load(IntPredicate skewed) {
        readings.load(hasState, skewed);
    }

    /** Whether something of a hypothesis's device is set aside. */
    private boolean hasFailed(int h) {
        return present.aside().hasDevice(hypotheses.device(h));
    }

    /**
     * Estimates the aligned frame.
     *
     * @param large whether a factorisation takes longer than a frame. Wild readings are not worth one then.
     */
    void estimate(Sample out, boolean large) {
        boolean fits = stepFits();
        boolean passing = !fits && large && hasState && run > -SpikeFilter.DELAY && mayBeSpike();
        if (!fits && !passing && !agenda.isInline()) {
            // The work under way belongs to the frame before.
            readings.loadPrevious();
            agenda.finish();
            align();
            fits = stepFits();
        }
        if (fits || passing) {
            samples.write(out);
            calm++;
            if (fits) {
                fit.advance();
            }
        } else {
            fits = iterate(out);
            calm = 0;
        }
        hasState |= fits;
        run = fits ? Math.max(run, 0) + 1 : Math.min(run, 0) - 1;
        renewals.noteEstimate();
    }

    private boolean stepFits() {
        if (agenda.isInline() && renewals.isDue()) {
            renewals.linearise();
        } else {
            evaluate();
        }
        double step = step();
        if (present.isPartlyRead() || step < Diagnosis.LARGE) {
            return !present.isPartlyRead();
        }
        if (!(step < Double.POSITIVE_INFINITY && largestResidual() < plausible())) {
            return false;
        }
        // A step errs by about its length times the state's distance from the factor's. A second takes that back.
        double distance = fit.distance();
        if (step * distance > 1 && distance < NEAR && !hasCollapsed()) {
            fit.move(1);
            evaluate();
            return step() < Diagnosis.LARGE && largestResidual() < plausible();
        }
        return step * distance <= 1;
    }

    /** Whether the last step leaves the voltages alone, or no more than one phasor is far from the last state. */
    private boolean mayBeSpike() {
        return !present.isPartlyRead() && (fit.distance() < NEAR || IntStream.range(0, prepared.meters().size())
                .filter(m -> fit.misfit(m) > Diagnosis.LARGE / 2).count() <= 2);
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
        samples.write(out);
        fit.move(fits && !present.isPartlyRead() ? 1 : 0);
        renewals.setStale(!fits);
        return fits;
    }

    /** If the frame moves a voltage far, and fits with one more fault, the state goes there. */
    private void followNewFault(double bound, double boundOfSum) {
        double[] before = fit.state().clone();
        if (readings.voltages().noneMatch(m -> targets.values()[m] > HIGHEST * prepared.nominal(m))
                && (readings.voltages().anyMatch(m -> Math.abs(fit.residual(m)) > DISPLACED * prepared.nominal(m))
                || hasCollapsed())) {
            if (!(FaultFit.solve(fit, hypotheses, renewals::linearise)
                    && (largestResidual() < bound || residuals().sum() < boundOfSum))) {
                System.arraycopy(before, 0, fit.state(), 0, before.length);
            }
            renewals.linearise();
        }
    }

    private boolean hasCollapsed() {
        return readings.voltages().anyMatch(m -> fit.value(m) < FrameReadings.DEAD * prepared.nominal(m));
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
            renewals.linearise();
            step();
            if (largestResidual() < bound || residuals().sum() < boundOfSum) {
                standing = largestResidual();
                return true;
            }
        }
        System.arraycopy(before, 0, fit.state(), 0, before.length);
        renewals.linearise();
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
        gaps.rows().stream().forEach(m -> targets.weights()[m] = 0);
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
        boolean near = lastFits() && !present.isPartlyRead() && !renewals.hasOtherReadings();
        // Steps on the old factor converge as fast as the network's change is small.
        for (int turn = 0; near && turn < MOST_TURNS; turn++) {
            evaluate();
            double step = step();
            fit.move(Double.isFinite(step) ? 1 : 0);
            if (step < Diagnosis.LARGE) {
                renewals.renew();
                return;
            }
        }
        renewals.linearise();
        if (hasState) {
            // The old state does not suit the new network, so it is none to go back to.
            step();
            fit.move(1);
            solve(Double.POSITIVE_INFINITY, 0);
        }
    }

    /** In standard deviations. */
    private DoubleStream residuals() {
        return IntStream.range(0, prepared.meters().size()).filter(targets::isOn)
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
        double[] sorted = IntStream.range(0, prepared.meters().size()).filter(targets::isOn)
                .mapToDouble(fit::misfit).sorted().toArray();
        return Arrays.stream(sorted, 0, Math.max(0, sorted.length - 2)).sum();
    }

    private void evaluate() {
        setOffsets();
        fit.evaluate();
    }

    private void setOffsets() {
        present.takeOffCauses();
        errors.writeMeterErrors(targets.values(), fit.offsets());
        readings.clocks().spread(-1, readings.clocks().turns(), 0, fit.offsets());
    }

    private void followLinearisation() {
        errors.aim();
        evaluate();
        samples.aim();
    }

    FrameReadings readings() {
        return readings;
    }

    Samples samples() {
        return samples;
    }

    Renewals renewals() {
        return renewals;
    }

    Linearisation linearisation() {
        return present;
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

    LeastSquares fit() {
        return fit;
    }

    Hypotheses hypotheses() {
        return hypotheses;
    }
}
