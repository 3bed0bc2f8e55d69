package org.openhif.estimation;

import org.jspecify.annotations.Nullable;
import org.openhif.math.Front;
import org.openhif.math.Panels;
import org.openhif.math.SparseFactor;
import org.openhif.math.SparsePattern;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Jacobian;
import org.openhif.metering.Phasors;
import org.openhif.metering.Rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleSupplier;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * The least-squares problem linearised at one state, and factorised.
 *
 * <p>With meters H, constraints C and their weights W and D, the matrix is M = [H'WH + C'DC, C'; C, 0]. The term C'DC
 * changes no solution, but makes the first block positive definite. Each row is kept as one vector v over the state and
 * the multipliers, with 1/D at a constraint's own, so that every row has the weighted residual mu = w (r - v'y).
 * {@link RandomEffects} are further columns of H and C.
 */
public final class Gain {
    private static final int LANES = SparsePattern.WIDTH;
    /** In per unit: an unknown that nothing determines is held near its start with a deviation of 0.3. */
    private static final double PIN_WEIGHT = 10;
    /** A constraint whose pivot is under this share of 1/D follows from the others. */
    private static final double REDUNDANT = 1e-9;
    /** Only from this leverage on can rounding matter to 1 - K. */
    private static final double HIGH_LEVERAGE = 0.99;

    private final PreparedModel prepared;
    private final Sparsity sparsity;
    private final Rows rows;
    private final SparseFactor factor;
    private final SparseFactor.Visitor assembler = this::assemble;
    private final double[] slopes;
    private final double[] weights;
    private final double[] jacobian;
    private final double[] tolerances;
    private final double[] replacements;
    private final double[] solution;
    private final double[] change;
    private final double[] variances;
    private final double[] roundings;
    private final double[] lanes = new double[LANES];
    /** For each entry of the disturbances w a, then a zero. */
    private final double[] shares;
    private final double[] effects;
    /** The rows that have slack. Such a constraint counts as a meter. */
    private final BitSet loose = new BitSet();
    private double[] panel = new double[0];
    private Phasors network;
    private BitSet pins = new BitSet();
    private @Nullable Damping damping;

    public Gain(PreparedModel prepared, RandomEffects.Scope scope) {
        this.prepared = prepared;
        sparsity = prepared.sparsity(scope);
        effects = new double[sparsity.effectRows().length];
        rows = prepared.model().rows();
        network = prepared.model().phasors();
        factor = new SparseFactor(sparsity.pattern());
        slopes = rows.newSlopes();
        weights = new double[rows.size()];
        variances = new double[rows.size()];
        roundings = new double[rows.size()];
        jacobian = new double[sparsity.rows().length()];
        int length = sparsity.pattern().length();
        tolerances = new double[length];
        replacements = new double[length];
        solution = new double[length];
        shares = new double[prepared.model().disturbances().newEntries().length + 1];
        change = new double[network.length()];
    }

    /**
     * @param newPins   slots that get a weak prior
     * @param tolerance in per unit, under which a pivot counts as zero and is pinned as well
     * @param uncertainty null if the weights say all
     */
    void factorise(Phasors newNetwork, double[] newSlopes, double[] newWeights, BitSet newPins, double tolerance,
                   @Nullable Uncertainty uncertainty) {
        network = newNetwork;
        pins = newPins;
        System.arraycopy(newSlopes, 0, slopes, 0, slopes.length);
        System.arraycopy(newWeights, 0, weights, 0, weights.length);
        take(uncertainty);
        for (int slot = 0; slot < network.stateLength(); slot++) {
            replacements[slot] = pinWeight(slot);
            tolerances[slot] = replacements[slot] * (tolerance / PIN_WEIGHT);
        }
        for (int row = sparsity.firstConstraint(); row < weights.length; row++) {
            tolerances[sparsity.multiplierSlot(row)] = REDUNDANT / weights[row];
            replacements[sparsity.multiplierSlot(row)] = Double.POSITIVE_INFINITY;
        }
        factor.factorise(assembler, tolerances, replacements);
    }

    /** Adds a damping to the factorisations that follow; null for none. */
    void damp(@Nullable Damping newDamping) {
        damping = newDamping;
    }

    private void take(@Nullable Uncertainty uncertainty) {
        loose.clear();
        Arrays.fill(effects, 0);
        sparsity.effects().all().forEach(effect -> replacements[effect.slot()] = 1);
        if (uncertainty != null) {
            sparsity.effects().write(uncertainty, network, slopes, shares, effects);
            for (int row = 0; row < weights.length; row++) {
                double deviation = uncertainty.slack()[row];
                if (deviation > 0 && weights[row] > 0) {
                    weights[row] = 1 / (1 / weights[row] + deviation * deviation);
                    loose.set(row);
                }
            }
        }
    }

    /** Factorises the problem of another gain, at its state, with other weights and uncertainties. */
    public void factoriseLike(Gain other, double[] newWeights, Uncertainty uncertainty) {
        factorise(other.network, other.slopes, newWeights, other.pins, LeastSquares.WEAK_PIVOT, uncertainty);
    }

    private double pinWeight(int slot) {
        return PIN_WEIGHT / (prepared.scales()[slot] * prepared.scales()[slot]);
    }

    private void assemble(int block, Front front) {
        for (Panels.Panel group : sparsity.rows().of(block)) {
            int[] members = group.vectors();
            int columns = group.positions().length;
            if (damping != null && members[0] < sparsity.firstConstraint()) {
                sparsity.jacobian().write(group, network, damping.slopes(), jacobian, group.offset());
                for (int lane = 0; lane < LANES; lane++) {
                    lanes[lane] = lane < members.length ? damping.weight(members[lane]) : 0;
                }
                front.addProducts(group.positions(), columns, jacobian, group.offset(), lanes);
            }
            sparsity.jacobian().write(group, network, slopes, jacobian, group.offset());
            sparsity.writeEffects(group, effects, jacobian);
            for (int lane = 0; lane < LANES; lane++) {
                lanes[lane] = lane < members.length ? weights[members[lane]] : 0;
            }
            for (int lane = 0; members[0] >= sparsity.firstConstraint() && lane < members.length; lane++) {
                int column = columns - members.length + lane;
                double inverse = lanes[lane] > 0 && !loose.get(members[lane]) ? 1 / lanes[lane] : 0;
                jacobian[group.offset() + LANES * column + lane] = inverse;
                front.add(group.positions()[column], group.positions()[column], -inverse);
            }
            front.addProducts(group.positions(), columns, jacobian, group.offset(), lanes);
        }
        for (int k = 0; k < LANES; k++) {
            if (pins.get(LANES * block + k)) {
                front.add(k, k, pinWeight(LANES * block + k));
            }
        }
        for (int k = 0; sparsity.isEffect(block) && k < sparsity.pattern().size(block); k++) {
            front.add(k, k, 1);
        }
    }

    /** What the factor's problem minimises: the weighted squares of the soft rows' residuals, and those of the pins. */
    double objective(double[] residuals, double[] state) {
        return IntStream.range(0, weights.length).filter(this::hasResidual)
                .mapToDouble(row -> weights[row] * residuals[row] * residuals[row]).sum()
                + pins.stream().mapToDouble(slot -> pinWeight(slot) * Math.pow(prepared.start()[slot] - state[slot], 2))
                .sum();
    }

    /** Writes W a, the weighted residuals that would be left if the readings were off by a. */
    public void weigh(double[] a, double[] mu) {
        solve(slopes, a, null, mu);
    }

    /**
     * Finds the step that fits the residuals best, and the weighted residuals mu after it.
     *
     * @param by    the rows' derivatives: those of the factor, or more recent ones
     * @param state for the pull of the pins; null for none
     * @return the largest move of a meter, in standard deviations
     */
    double solve(double[] by, double[] residuals, double @Nullable [] state, double[] mu) {
        int stateLength = network.stateLength();
        int firstConstraint = sparsity.firstConstraint();
        for (int row = 0; row < mu.length; row++) {
            mu[row] = weights[row] * residuals[row];
        }
        Arrays.fill(change, 0);
        rows.addGradient(mu, by, change);
        network.pullBack(change);
        System.arraycopy(change, 0, solution, 0, stateLength);
        // Unused slots would keep the NaN of a step that overflowed, and spoil every later frame.
        Arrays.fill(solution, stateLength, solution.length, 0);
        for (int slot = pins.nextSetBit(0); state != null && slot >= 0; slot = pins.nextSetBit(slot + 1)) {
            solution[slot] += pinWeight(slot) * (prepared.start()[slot] - state[slot]);
        }
        for (int row = firstConstraint; row < mu.length; row++) {
            solution[sparsity.multiplierSlot(row)] = residuals[row];
        }
        int[] effectRows = sparsity.effectRows();
        int[] effectSlots = sparsity.effectSlots();
        for (int k = 0; k < effects.length; k++) {
            solution[effectSlots[k]] += effects[k] * mu[effectRows[k]];
        }
        solveInPlace();
        for (int k = 0; k < effects.length; k++) {
            mu[effectRows[k]] -= weights[effectRows[k]] * effects[k] * solution[effectSlots[k]];
        }
        double largest = 0;
        for (int row = 0; row < mu.length; row++) {
            double move = rows.change(row, by, change);
            double weighted = weights[row] * move;
            mu[row] -= weighted;
            largest = Math.max(largest, weighted * move);
        }
        for (int row = firstConstraint; row < mu.length; row++) {
            mu[row] -= solution[sparsity.multiplierSlot(row)];
        }
        return Math.sqrt(largest);
    }

    private void solveInPlace() {
        factor.solve(solution);
        System.arraycopy(solution, 0, change, 0, network.stateLength());
        network.propagate(change);
    }

    /** Phasors that move no row, for pushes of the order of one per unit on the slots with a zero pivot. */
    double[] nullVector(DoubleSupplier pushes) {
        Arrays.fill(solution, 0);
        deficient().stream().filter(slot -> slot < network.stateLength())
                .forEach(slot -> solution[slot] = pushes.getAsDouble() * prepared.scales()[slot] * pinWeight(slot));
        solveInPlace();
        return change;
    }

    /** The move of every phasor in the last solution. */
    public double[] change() {
        return change;
    }

    /** Hands over each random effect with its size in the last solution, in prior deviations. */
    public void forEachEffect(ObjDoubleConsumer<RandomEffects.Effect> action) {
        sparsity.effects().all().forEach(effect -> action.accept(effect, solution[effect.slot()]));
    }

    /** Writes the residuals R mu that go with weighted ones: the readings less their estimates, and 0 where exact. */
    public void unweigh(double[] mu, double[] residuals) {
        for (int row = 0; row < mu.length; row++) {
            residuals[row] = hasResidual(row) ? mu[row] / weights[row] : 0;
        }
    }

    private boolean hasResidual(int row) {
        return weights[row] > 0 && (row < sparsity.firstConstraint() || loose.get(row));
    }

    /** Whether some row has slack. */
    public boolean hasSlack() {
        return !loose.isEmpty();
    }

    /** The slots of unknowns without a pivot, and of constraints that are off or redundant. */
    BitSet deficient() {
        return factor.deficient();
    }

    /** Computes every row's {@link #variance}. */
    public void invert() {
        factor.invert(this::readVariances);
    }

    /**
     * Computes every row's {@link #variance}, and {@link #gross} and a'Wa for each disturbance.
     *
     * @param entries  the directions a
     * @param rounding for each disturbance, about the error of its information. Where the state absorbs nearly all of
     *                 a direction, the rest is a small difference of large numbers.
     */
    public void invert(double[] entries, double[] gross, double[] information, double[] rounding) {
        Disturbances disturbances = prepared.model().disturbances();
        for (int k = 0; k < entries.length; k++) {
            shares[k] = weights[disturbances.row(k)] * entries[k];
        }
        for (int d = 0; d < gross.length; d++) {
            gross[d] = gross(d, entries);
        }
        System.arraycopy(gross, 0, information, 0, gross.length);
        factor.invert((block, front) -> {
            readVariances(block, front);
            for (Panels.Panel group : sparsity.disturbances().of(block)) {
                makeRoom(group);
                sparsity.footprints().write(group, shares, jacobian, panel);
                front.quadraticForms(group.positions(), panel, 0, lanes);
                for (int lane = 0; lane < group.vectors().length; lane++) {
                    int d = group.vectors()[lane];
                    information[d] -= lanes[lane];
                    rounding[d] = front.rounding(group.positions(), panel, lane);
                }
            }
        });
    }

    /** The variances of other functions of the state. */
    double[] variances(Jacobian others, double[] otherSlopes, int count) {
        double[] result = new double[count];
        factor.invert((block, front) -> {
            for (Panels.Panel group : others.panels().of(block)) {
                makeRoom(group);
                others.write(group, network, otherSlopes, panel, 0);
                readForms(group, front, panel, 0, result);
            }
        });
        return result;
    }

    /** The covariance of every phasor with a weighted sum of other functions of the state. */
    double[] covariances(Rows others, double[] otherSlopes, double[] factors) {
        Arrays.fill(change, 0);
        others.addGradient(factors, otherSlopes, change);
        network.pullBack(change);
        Arrays.fill(solution, 0);
        System.arraycopy(change, 0, solution, 0, network.stateLength());
        solveInPlace();
        return change;
    }

    private void readVariances(int block, Front front) {
        for (Panels.Panel group : sparsity.rows().of(block)) {
            readForms(group, front, jacobian, group.offset(), variances);
            for (int lane = 0; lane < group.vectors().length; lane++) {
                int row = group.vectors()[lane];
                roundings[row] = weights[row] * variances[row] < HIGH_LEVERAGE ? 0
                        : front.rounding(group.positions(), jacobian, group.offset() + lane);
            }
        }
    }

    private void readForms(Panels.Panel group, Front front, double[] values, int offset, double[] forms) {
        front.quadraticForms(group.positions(), values, offset, lanes);
        for (int lane = 0; lane < group.vectors().length; lane++) {
            forms[group.vectors()[lane]] = lanes[lane];
        }
    }

    /** The same a'Wa from the last solution mu = W a, as a sum of squares in which nothing cancels. */
    public double information(double[] mu) {
        double sum = 0;
        for (int row = 0; row < mu.length; row++) {
            sum += hasResidual(row) ? mu[row] * mu[row] / weights[row] : 0;
        }
        for (RandomEffects.Effect effect : sparsity.effects().all()) {
            sum += solution[effect.slot()] * solution[effect.slot()];
        }
        return sum;
    }

    /** The sum of w a^2: what a disturbance's information would be if the state were known. */
    double gross(int d, double[] entries) {
        Disturbances disturbances = prepared.model().disturbances();
        double sum = 0;
        for (int k = disturbances.start(d); k < disturbances.start(d + 1); k++) {
            sum += weights[disturbances.row(k)] * entries[k] * entries[k];
        }
        return sum;
    }

    private void makeRoom(Panels.Panel group) {
        if (panel.length < LANES * group.positions().length) {
            panel = new double[LANES * group.positions().length];
        }
    }

    /** The variance of a meter's estimate; times its weight it is the leverage K. */
    public double variance(int meter) {
        return variances[meter];
    }

    /** About the rounding error of that variance, where the leverage is near one. */
    double rounding(int meter) {
        return roundings[meter];
    }

    public double weight(int row) {
        return weights[row];
    }

    public double[] slopes() {
        return slopes;
    }
}
