package org.openhif.estimation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Phasors;
import org.openhif.metering.Priors;
import org.openhif.metering.Rows;

/** Weighted least squares with exact constraints, by Gauss-Newton. A workspace for one thread. */
public final class LeastSquares {
    /** A step is measured in standard deviations of the meters, or in this share of one per unit if that is more. */
    static final double STATE_STEP = 1e-3;
    private static final double SETTLED = 1e-3;
    /** In per unit: a step after which the linearisation is of no more use. */
    private static final double FAR = 0.1;
    /** In per unit: the drop up to a fault, and so its unknown place, decides the angle of a voltage under this. */
    private static final double SHORTED = 0.4;
    /** Gauss-Newton gives way to a damped descent when so many of its steps have failed to halve. */
    private static final int MOST_SLOW_STEPS = 8;
    private static final int POLISHING_STEPS = 5;
    /** A descent has settled when a step lowers the objective by less than the first, and the second for each meter. */
    private static final double LEAST_DECREASE = 0.1;
    private static final double LEAST_DECREASE_EACH = 1e-4;
    /** In standard deviations: a residual that is no noise, and one that has bent the state beyond use. */
    static final double MISFIT = 3;
    private static final double WILD = 100;
    /** In standard deviations: noise stays under this, even among a million readings. */
    private static final double NOISE = 6;
    /** A pivot under this, in per unit, belongs to an unknown that is as good as undetermined. */
    static final double WEAK_PIVOT = 1;

    private final PreparedModel prepared;
    private final Targets targets;
    private Gain gain;
    private final double[] q;
    private final double[] linearisedAt;
    private final double[] faultVoltages;
    private final double[] h;
    private final double[] slopes;
    private final double[] residuals;
    private final double[] offsets;
    private final double[] fixedOffsets;
    private final double[] turned;
    private final double[] pulls;
    private final double[] mu;
    private Phasors network;
    /** That whose phasors an {@link #advance} has just moved. */
    private @Nullable Phasors advancedIn;
    private double[] corrections = {};
    private @Nullable Coverage coverage;
    private @Nullable Uncertainty uncertainty;
    private double faultAngle = Double.NaN;
    private int coveredPattern;
    private int iterations;
    private boolean cold = true;
    private boolean usesPriors;
    private BitSet weakLoads = new BitSet();

    public LeastSquares(PreparedModel prepared) {
        this(prepared, RandomEffects.Scope.NONE);
    }

    public LeastSquares(PreparedModel prepared, RandomEffects.Scope scope) {
        this.prepared = prepared;
        network = prepared.model().phasors();
        targets = new Targets(prepared);
        gain = new Gain(prepared, scope);
        q = prepared.start().clone();
        linearisedAt = q.clone();
        faultVoltages = Arrays.copyOf(q, network.stateLength());
        Rows rows = prepared.model().rows();
        slopes = rows.newSlopes();
        h = new double[rows.size()];
        residuals = new double[h.length];
        offsets = new double[h.length];
        fixedOffsets = new double[h.length];
        turned = new double[h.length];
        pulls = new double[h.length];
        mu = new double[h.length];
    }

    /** Takes the readings of a frame, with their own deviations, and forgets all earlier ones. */
    public void begin(double[] values) {
        targets.load(values);
        targets.weigh();
        restart();
    }

    /** Returns to the starting state, without offsets. */
    public void restart() {
        System.arraycopy(prepared.start(), 0, q, 0, q.length);
        Arrays.fill(offsets, 0);
        Arrays.fill(fixedOffsets, 0);
        faultAngle = Double.NaN;
        cold = true;
    }

    /** Iterates from the present state, and says whether it settled. The gain is then that of the estimate. */
    public boolean solve(int maxIterations) {
        return solve(maxIterations, SETTLED);
    }

    /** The same, until a step is shorter than so many standard deviations. */
    public boolean solve(int maxIterations, double settled) {
        boolean ambiguous = cold && targets.hasBareCurrents();
        cold = false;
        return ambiguous ? new Mirrors(this, () -> iterate(maxIterations, settled)).search()
                : iterate(maxIterations, settled);
    }

    private boolean iterate(int maxIterations, double settled) {
        double[] from = q.clone();
        if (gaussNewton(maxIterations, settled)) {
            return true;
        }
        System.arraycopy(from, 0, q, 0, q.length);
        return descend(maxIterations, settled);
    }

    /**
     * A factor serves several steps. Far from where it was made they use its own Jacobian, which is stable; near it
     * they use the present one. It is renewed about a deviation from the estimate, unless it was made as near as that.
     */
    private boolean gaussNewton(int maxIterations, double settled) {
        linearise();
        int slowSteps = 0;
        double travelled = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (iterations = 1; iterations <= maxIterations; iterations++) {
            boolean far = travelled > 1;
            boolean aimed = far && slowSteps == 0 && leavesOnlyNoise();
            double size = aimed ? chordStep() : gain.solve(far ? gain.slopes() : slopes, residuals, q, mu);
            double perUnit = perUnitStep();
            size = Math.max(size, perUnit / STATE_STEP);
            boolean slow = size > previous / 2;
            slowSteps += slow ? 1 : 0;
            if (!Double.isFinite(size) || slowSteps > MOST_SLOW_STEPS) {
                return false;
            }
            move(1);
            if (!far && size < settled) {
                return true;
            }
            travelled += size;
            previous = size;
            if (slow || perUnit > FAR || far && size < 1) {
                // Steps towards the estimate on one factor count as one, which the first on the next has to halve.
                previous = aimed && !slow ? travelled : size;
                linearise();
                travelled = 0;
            } else {
                evaluate();
            }
        }
        return false;
    }

    /** Whether the last step leaves no meter a residual that noise could not give. */
    private boolean leavesOnlyNoise() {
        for (int m = 0; m < prepared.meters().size(); m++) {
            if (mu[m] * mu[m] > NOISE * NOISE * gain.weight(m)) {
                return false;
            }
        }
        return true;
    }

    /**
     * G0 dx = H0'W r + (H - H0)' mu. The last term moves the fixed point from H0'mu = 0 to the estimate. With large
     * residuals it makes the steps circle.
     */
    private double chordStep() {
        for (int row = 0; row < mu.length; row++) {
            pulls[row] = gain.weight(row) * residuals[row] - mu[row];
        }
        Arrays.fill(gain.change(), 0);
        prepared.model().rows().addGradient(pulls, gain.slopes(), gain.change());
        prepared.model().rows().addGradient(mu, slopes, gain.change());
        Vectors.add(1, pulls, mu);
        gain.solveGradient(gain.slopes(), residuals, q, mu);
        return gain.largestMove();
    }

    /**
     * Levenberg-Marquardt with a {@link Damping}. It settles where Gauss-Newton circles: at a fold, where the readings
     * that should fix an unknown have no slope by it.
     */
    private boolean descend(int maxIterations, double settled) {
        Damping damping = new Damping(prepared);
        double multiple = 1;
        // Objectives compare only where the constraints hold.
        linearise();
        Arrays.fill(residuals, 0, prepared.model().firstConstraint(), 0);
        gain.solve(slopes, residuals, null, mu);
        move(1);
        for (iterations = 1; iterations <= maxIterations; iterations++) {
            double[] from = q.clone();
            linearise(damping, multiple);
            double before = objective();
            // The second step takes back what the first, being straight, did to the precise readings.
            for (int steps = 0; steps < 2; steps++) {
                gain.solve(steps == 0 ? gain.slopes() : slopes, residuals, q, mu);
                move(1);
                evaluate();
            }
            double decrease = before - objective();
            if (!(decrease > 0)) {
                System.arraycopy(from, 0, q, 0, q.length);
            }
            if (Math.abs(decrease) < LEAST_DECREASE + LEAST_DECREASE_EACH * prepared.meters().size()) {
                return polish(settled) || settle(damping, multiple);
            }
            multiple *= decrease > 0 ? 0.5 : 4;
        }
        iterations = maxIterations;
        return false;
    }

    /** Where only the start was hard and there is no fold, Gauss-Newton gives the last digits. */
    private boolean polish(double settled) {
        double[] from = q.clone();
        int spent = iterations;
        evaluate();
        double before = objective();
        boolean polished = gaussNewton(POLISHING_STEPS, settled) && objective() <= before;
        iterations = polished ? spent + iterations : spent;
        if (!polished) {
            System.arraycopy(from, 0, q, 0, q.length);
        }
        return polished;
    }

    /** Leaves the plain gain, unless its linear step would explain away a misfit that no state removes. */
    private boolean settle(Damping damping, double multiple) {
        linearise();
        if (!(gain.solve(slopes, residuals, q, mu) < MISFIT)) {
            linearise(damping, multiple);
            gain.solve(slopes, residuals, q, mu);
        }
        return IntStream.range(0, prepared.meters().size()).allMatch(m -> misfit(m) < WILD);
    }

    private void linearise(Damping damping, double multiple) {
        evaluate();
        gain.damp(damping.at(this, slopes, multiple));
        linearise();
        gain.damp(null);
    }

    /** Factorises the problem at the present state, with each bare current uncertain by a share of itself. */
    void doubtBareCurrents(double share) {
        Coverage covered = coverage();
        evaluate();
        gain.factorise(network, slopes, targets.doubtingBareCurrents(h, share), covered.pins(), WEAK_PIVOT,
                uncertainty);
    }

    /** What the last factor's problem minimises, at the last evaluation. */
    double objective() {
        return gain.objective(residuals, q);
    }

    /** The size of a meter's residual at the last evaluation, in standard deviations. */
    public double misfit(int meter) {
        return Math.abs(residuals[meter]) * Math.sqrt(gain.weight(meter));
    }

    /** Factorises the problem at the present state, readings and weights. */
    public void linearise() {
        Coverage covered = coverage();
        aim();
        targets.widenPriors(weakLoads, residuals);
        gain.factorise(network, slopes, targets.weights(), covered.pins(), WEAK_PIVOT, uncertainty);
    }

    /** Takes the {@linkplain #direction directions} at the present state and readings. A linearisation must follow. */
    public void aim() {
        evaluate();
        System.arraycopy(q, 0, linearisedAt, 0, q.length);
        System.arraycopy(slopes, 0, gain.slopes(), 0, slopes.length);
        System.arraycopy(q, 0, faultVoltages, 0, faultVoltages.length);
        for (int node = 0; node < 3 * prepared.grid().buses().size() && !Double.isNaN(faultAngle); node++) {
            int slot = prepared.model().layout().voltage(node);
            if (slot >= 0 && Math.hypot(q[slot], q[slot + 1]) < SHORTED * prepared.scales()[slot]) {
                faultVoltages[slot] = Math.cos(faultAngle);
                faultVoltages[slot + 1] = Math.sin(faultAngle);
            }
        }
    }

    /** Gives the faults this angle, in radians, wherever the voltage is too small to give them one. */
    public void aimFaults(double angle) {
        faultAngle = angle;
    }

    /** The state of the last linearisation, with the voltages that give the faults their angles. */
    public double[] faultVoltages() {
        return faultVoltages;
    }

    /** Computes the residuals of the present readings at the present state. */
    public void evaluate() {
        if (advancedIn != network) {
            network.propagate(q);
        }
        advancedIn = null;
        prepared.model().rows().evaluate(q, h, slopes);
        targets.residuals(q, h, slopes, residuals);
        System.arraycopy(fixedOffsets, 0, turned, 0, turned.length);
        targets.fromRectangular(slopes, turned);
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] -= offsets[row] + turned[row];
        }
        targets.wrapAngles(residuals);
    }

    /** Takes a meter to read just what the last evaluation expects of it. */
    public void fillIn(int meter) {
        residuals[meter] = 0;
    }

    /**
     * Fits the residuals in the last linearisation, without moving the state.
     *
     * @return the largest move of a meter, in standard deviations
     */
    public double step() {
        // A current phasor's residual is along and across its present reading, and the factor has earlier axes.
        targets.toRectangular(slopes, residuals);
        targets.fromRectangular(gain.slopes(), residuals);
        System.arraycopy(gain.slopes(), 0, slopes, 0, slopes.length);
        return gain.solve(gain.slopes(), residuals, q, mu);
    }

    /** The last {@link #step} again, with something taken off its residuals. */
    public double stepWithout(double[] moves) {
        Vectors.add(-1, moves, residuals);
        return gain.solve(gain.slopes(), residuals, q, mu);
    }

    /** The same without a solve, for a multiple of moves whose weighted residuals and step are known. */
    public void takeOff(double size, double[] moves, double[] weighed, double[] change) {
        Vectors.add(-size, moves, residuals);
        Vectors.add(-size, weighed, mu);
        Vectors.add(-size, change, gain.change());
    }

    /** The largest move of a meter in the last step as it stands, in standard deviations. */
    public double stepLength() {
        prepared.model().rows().changes(gain.slopes(), gain.change(), gain.moves());
        return gain.largestMove();
    }

    /** Moves the state and its phasors by the last step. An evaluation must come next. */
    public void advance() {
        Vectors.add(1, gain.change(), q);
        advancedIn = gain.network();
    }

    /** Moves the state by a share of the last step. */
    public void move(double share) {
        double[] change = gain.change();
        for (int slot = 0; slot < network.stateLength(); slot++) {
            q[slot] += share * change[slot];
        }
    }

    double perUnitStep() {
        double largest = 0;
        for (int slot = 0; slot < network.stateLength(); slot++) {
            largest = Math.max(largest, Math.abs(gain.change()[slot]) / prepared.scales()[slot]);
        }
        return largest;
    }

    /** How far the last step takes the state from the last linearisation, in per unit. */
    public double distance() {
        double largest = 0;
        for (int slot = 0; slot < network.stateLength(); slot++) {
            largest = Math.max(largest,
                    Math.abs(q[slot] + gain.change()[slot] - linearisedAt[slot]) / prepared.scales()[slot]);
        }
        return largest;
    }

    /** Uses the network with a complex error in each parameter. The factor has it from the next linearisation on. */
    public void correct(double[] errors) {
        network = prepared.model().phasors().corrected(errors);
        corrections = errors;
    }

    /** Takes the state, the offsets and the network of another fit of the same model. */
    public void follow(LeastSquares other) {
        Vectors.copy(other.q, q);
        Vectors.copy(other.offsets, offsets);
        Vectors.copy(other.fixedOffsets, fixedOffsets);
        network = other.network;
        corrections = other.corrections;
        faultAngle = other.faultAngle;
    }

    /** Takes the linearisation of another that has the same readings, and leaves it the old gain as a workspace. */
    public void takeOver(LeastSquares other) {
        coverage();
        Vectors.copy(other.targets.weights(), targets.weights());
        Vectors.copy(other.linearisedAt, linearisedAt);
        Vectors.copy(other.faultVoltages, faultVoltages);
        faultAngle = other.faultAngle;
        Gain old = gain;
        gain = other.gain;
        other.gain = old;
    }

    /** One plus the real part of a parameter's error. */
    public double factor(int parameter) {
        return corrections.length == 0 ? 1 : 1 + corrections[2 * parameter];
    }

    /** Allows for slack and random effects from the next linearisation on. */
    public void allowFor(Uncertainty newUncertainty) {
        uncertainty = newUncertainty;
    }

    /** The phasors of the last linearisation. */
    public double[] linearisedAt() {
        return linearisedAt;
    }

    /** Writes the direction of a disturbance in the last linearisation. */
    public void direction(int disturbance, Disturbances.Shape shape, double[] entries) {
        Disturbances all = prepared.model().disturbances();
        all.direction(disturbance, shape, network, disturbance < all.faults() ? faultVoltages : linearisedAt,
                gain.slopes(), entries);
    }

    /** What the present readings determine. Ask before they are linearised, or after; not between. */
    public Coverage coverage() {
        if (coverage == null || coveredPattern != targets.pattern()) {
            coveredPattern = targets.pattern();
            coverage = prepared.coverage(targets.present(), () -> {
                targets.usePriors(phasor -> false);
                return new ObservabilityAnalysis(prepared, targets, gain).run();
            });
            IntPredicate open = coverage.openPhasors()::get;
            // Even where voltages tell the other half, it scatters so widely that one linear step cannot follow.
            weakLoads = targets.halfReadLoads();
            weakLoads.andNot(coverage.openPhasors());
            weakLoads.or(coverage.weakLoads());
            targets.usePriors(open.or(weakLoads::get));
            usesPriors = prepared.model().priors().ofLoads().anyMatch(targets::isOn);
        }
        return coverage;
    }

    /** Whether {@link Priors} stand in for readings. */
    public boolean usesPriors() {
        return usesPriors;
    }

    public PreparedModel prepared() {
        return prepared;
    }

    public Targets targets() {
        return targets;
    }

    public Gain gain() {
        return gain;
    }

    /** By row, what known causes add to the readings. It is taken off them at each evaluation. */
    public double[] offsets() {
        return offsets;
    }

    /** The same for causes that do not turn with a reading, so with its phasor in rectangular form. */
    public double[] fixedOffsets() {
        return fixedOffsets;
    }

    /** By row, the weighted residual w r of a meter or the multiplier of a constraint, after the last step. */
    public double[] mu() {
        return mu;
    }

    /** The state, followed by the phasors of its last evaluation. */
    public double[] state() {
        return q;
    }

    /** The phasors of the present state. */
    double[] phasors() {
        network.propagate(q);
        return q;
    }

    /** What a row reads at the state of the last evaluation. */
    public double value(int row) {
        return h[row];
    }

    /** What a row's target exceeds that by, less its offset. */
    public double residual(int row) {
        return residuals[row];
    }

    public String describeFailure() {
        return "The estimate has not converged after " + Sentences.count(iterations, "iteration") + ".";
    }

    public int iterations() {
        return iterations;
    }
}
