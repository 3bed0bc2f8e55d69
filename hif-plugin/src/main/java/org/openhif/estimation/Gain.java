package org.openhif.estimation;

import org.jspecify.annotations.Nullable;
import org.openhif.math.Panels;
import org.openhif.math.SelectedInverse;
import org.openhif.math.SparseFactor;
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
    private final double[] slopes;
    private final double[] weights;
    private final double[] jacobian;
    private final double[] tolerances;
    private final double[] replacements;
    private final double[] solution;
    private final double[] change;
    private final double[] moves;
    private final double[] variances;
    private final double[] roundings;
    private final double[] effects;
    /** The rows that have slack. Such a constraint counts as a meter. */
    private final BitSet loose = new BitSet();
    private @Nullable SelectedInverse inverse;
    private boolean inverted;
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
        moves = new double[rows.size()];
        variances = new double[rows.size()];
        roundings = new double[rows.size()];
        jacobian = sparsity.rows().newValues();
        int length = sparsity.pattern().length();
        tolerances = new double[length];
        replacements = new double[length];
        Arrays.fill(replacements, Double.POSITIVE_INFINITY);
        solution = new double[length];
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
        }
        inverted = false;
        assemble();
        factor.factorise(tolerances, replacements);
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
            sparsity.effects().write(uncertainty, network, slopes, effects);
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

    private void assemble() {
        Panels panels = sparsity.rows();
        factor.clear();
        for (int panel = 0; panel < panels.size(); panel++) {
            int row = panels.vector(panel, 0);
            int other = panels.vector(panel, 1);
            if (damping != null && row < sparsity.firstConstraint()) {
                sparsity.jacobian().write(panel, network, damping.slopes(), jacobian, 4 * panels.start(panel));
                factor.addProducts(panels, panel, jacobian, damping.weight(row),
                        other == Panels.NONE ? 0 : damping.weight(other));
            }
            sparsity.jacobian().write(panel, network, slopes, jacobian, 4 * panels.start(panel));
            sparsity.writeEffects(panel, effects, jacobian);
            if (row >= sparsity.firstConstraint()) {
                writeMultipliers(panel);
            }
            factor.addProducts(panels, panel, jacobian, weights[row], other == Panels.NONE ? 0 : weights[other]);
        }
        pins.stream().forEach(slot -> factor.addToDiagonal(slot, pinWeight(slot)));
        sparsity.effects().all().forEach(effect -> factor.addToDiagonal(effect.slot(), 1));
    }

    /** Puts 1/D at each constraint's own multiplier, and takes off what its product will add to the diagonal there. */
    private void writeMultipliers(int panel) {
        Panels panels = sparsity.rows();
        for (int lane = 0; lane < panels.lanes(panel); lane++) {
            int row = panels.vector(panel, lane);
            double reciprocal = weights[row] > 0 && !loose.get(row) ? 1 / weights[row] : 0;
            jacobian[4 * (panels.start(panel + 1) - 1) + 3 * lane] = reciprocal;
            factor.addToDiagonal(sparsity.multiplierSlot(row), -reciprocal);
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
        fit(slopes, a, null, mu);
    }

    /**
     * Finds the step that fits the residuals best, and the weighted residuals mu after it.
     *
     * @param by    the rows' derivatives: those of the factor, or more recent ones
     * @param state for the pull of the pins; null for none
     * @return the largest move of a meter, in standard deviations
     */
    double solve(double[] by, double[] residuals, double @Nullable [] state, double[] mu) {
        fit(by, residuals, state, mu);
        return largestMove();
    }

    private void fit(double[] by, double[] residuals, double @Nullable [] state, double[] mu) {
        for (int row = 0; row < mu.length; row++) {
            mu[row] = weights[row] * residuals[row];
        }
        Arrays.fill(change, 0);
        rows.addGradient(mu, by, change);
        solveGradient(by, residuals, state, mu);
    }

    /** The rest of that, once mu holds w r, and {@link #change} the gradient over the phasors. */
    void solveGradient(double[] by, double[] residuals, double @Nullable [] state, double[] mu) {
        int stateLength = network.stateLength();
        int firstConstraint = sparsity.firstConstraint();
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
        rows.changes(by, change, moves);
        for (int row = 0; row < mu.length; row++) {
            mu[row] -= weights[row] * moves[row];
        }
        for (int row = firstConstraint; row < mu.length; row++) {
            mu[row] -= solution[sparsity.multiplierSlot(row)];
        }
    }

    /** The largest move of a row in the last solution, in standard deviations. */
    double largestMove() {
        double largest = 0;
        for (int row = 0; row < moves.length; row++) {
            double square = weights[row] * moves[row] * moves[row];
            if (!(square <= largest)) {
                largest = Math.max(largest, square);
            }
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
        deficient().stream()
                .forEach(slot -> solution[slot] = pushes.getAsDouble() * prepared.scales()[slot] * pinWeight(slot));
        solveInPlace();
        return change;
    }

    /** The move of every phasor in the last solution. */
    public double[] change() {
        return change;
    }

    /** The same of every row. */
    double[] moves() {
        return moves;
    }

    Phasors network() {
        return network;
    }

    /** Hands over each random effect with its size in the last solution, in prior deviations. */
    public void forEachEffect(ObjDoubleConsumer<RandomEffects.Effect> action) {
        sparsity.effects().all().forEach(effect -> action.accept(effect, solution[effect.slot()]));
    }

    /** Writes the residuals R mu that go with weighted ones: the readings less their estimates, and 0 where exact. */
    public void unweigh(double[] mu, double[] residuals) {
        int soft = sparsity.firstConstraint();
        for (int row = 0; row < soft; row++) {
            residuals[row] = mu[row] / (weights[row] + Double.MIN_NORMAL); // a row that is off has 0 for both
        }
        for (int row = soft; row < mu.length; row++) {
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

    /** The slots of the state that have no pivot. */
    BitSet deficient() {
        return factor.deficient().get(0, network.stateLength());
    }

    /** Whether a constraint is off, or follows from the others. */
    boolean isRedundant(int constraint) {
        return factor.deficient().get(sparsity.multiplierSlot(constraint));
    }

    /** The inverse of the last factor, computed once. */
    private SelectedInverse inverse() {
        if (inverse == null) {
            inverse = new SelectedInverse(factor);
        }
        if (!inverted) {
            inverse.update();
            inverted = true;
        }
        return inverse;
    }

    /** Computes the {@link #variance} of every soft row. */
    public void invert() {
        SelectedInverse s = inverse();
        Panels panels = sparsity.rows();
        int soft = sparsity.firstConstraint();
        for (int panel = 0; panel < panels.size() && panels.vector(panel, 0) < soft; panel++) {
            s.quadraticForms(panels, panel, jacobian, 4 * panels.start(panel), variances);
        }
        for (int row = 0; row < soft; row++) {
            roundings[row] = weights[row] * variances[row] < HIGH_LEVERAGE ? 0 : s.rounding(panels, panels.holding(row),
                    panels.lane(row), jacobian, 4 * panels.start(panels.holding(row)));
        }
    }

    /**
     * The same, and {@link #gross} and a'Wa for each disturbance that is tested or is a random effect.
     *
     * @param entries  the directions a
     * @param rounding for each disturbance, about the error of its information. Where the state absorbs nearly all of
     *                 a direction, the rest is a small difference of large numbers.
     */
    public void invert(double[] entries, double[] gross, double[] information, double[] rounding) {
        invert();
        SelectedInverse s = inverse();
        Footprints footprints = sparsity.footprints();
        Panels panels = footprints.panels();
        double[] values = panels.newPanel();
        for (int panel = 0; panel < panels.size(); panel++) {
            footprints.write(panel, entries, weights, jacobian, values);
            for (int lane = 0; lane < panels.lanes(panel); lane++) {
                rounding[panels.vector(panel, lane)] = s.rounding(panels, panel, lane, values, 0);
            }
            s.quadraticForms(panels, panel, values, 0, information);
            for (int lane = 0; lane < panels.lanes(panel); lane++) {
                int d = panels.vector(panel, lane);
                gross[d] = gross(d, entries);
                information[d] = gross[d] - information[d];
            }
        }
    }

    /** The variances of other functions of the state. */
    double[] variances(Jacobian others, double[] otherSlopes, int count) {
        double[] result = new double[count];
        double[] values = others.panels().newPanel();
        for (int panel = 0; panel < others.panels().size(); panel++) {
            others.write(panel, network, otherSlopes, values, 0);
            inverse().quadraticForms(others.panels(), panel, values, 0, result);
        }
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
