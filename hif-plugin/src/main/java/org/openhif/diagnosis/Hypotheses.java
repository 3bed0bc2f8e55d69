package org.openhif.diagnosis;

import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Residuals;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Meter;
import org.openhif.metering.Parameter;
import org.openhif.model.FindingKind;
import org.openhif.model.Origin;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Every cause that is looked for, at the last linearisation of an estimate.
 *
 * <p>A cause moves the rows along a direction a. Its score is t = a'mu / sqrt(a'Wa), standard normal on a healthy
 * network, and its size is t times its deviation 1 / sqrt(a'Wa). The rows come first, each as an error in that row
 * alone, then the disturbances. Rows that are no testable meter keep a score too, so that scores determine mu.
 */
public final class Hypotheses {
    /** A disturbance of which the state absorbs all but this share cannot be told from rounding. */
    private static final double LEAST_SHARE = 1e-8;
    /** For a fault that only losses show, the bound is further from rounding. */
    private static final double LEAST_SHARE_IF_BLIND = 1e-3;
    /** That of a noise floor of 10 kA. Less is a direction that is itself only rounding. */
    private static final double LEAST_INFORMATION = 1e-8;
    /** A parameter's information is trusted where it is so many times its rounding error; else it takes a solve. */
    private static final double TRUSTED = 20;
    /** That of a parameter known to within thirty times itself. Less is the rounding of a branch without flow. */
    private static final double LEAST_PARAMETER_INFORMATION = 1e-3;
    /** A fault's information takes a solve if more of it may be rounding, as at a tiny load beside a large flow. */
    private static final double FAULT_ROUNDING = 0.01;
    private static final int MOST_SOLVED = 12;
    /** The share of the leading score that makes a hidden parameter its rival. */
    private static final double RIVAL = 0.9;
    /** The share of a fault's information from which it rests on a coil's current. */
    private static final double COIL_ALONE = 0.95;
    /** The deviation, as a share, from which an admittance is weakly seen. */
    private static final double WEAKLY_SEEN = 0.05;
    /** Beyond this share, a deviation no longer describes a meter's noise. */
    private static final double MOST_RELATIVE_DEVIATION = 0.05;

    private final LeastSquares fit;
    private final PreparedModel prepared;
    private final Disturbances disturbances;
    private final int rows;
    private final double[] entries;
    private final double[] otherEntries;
    private final double[] gross;
    private final double[] information;
    private final double[] rounding;
    /** The admittances that are not weakly seen. */
    private final BitSet wellSeen;
    private final double[] deviations;
    private final boolean[] testable;
    private final double[] direction;
    private final double[] weighed;
    /** By meter, its deviation as a share of its reading; 0 for a pseudo-measurement. */
    private final double[] relativeDeviations;
    /** By meter, the first of those that share its {@link #traceErrors}. */
    private final int[] kin;
    private Gain gain;
    private int tails;
    private int testableMeters;

    public Hypotheses(LeastSquares fit) {
        this(fit, fit.gain(), new BitSet());
    }

    /** The same hypotheses at the same state, under a gain that allows for standing errors. */
    public Hypotheses under(Gain other) {
        return new Hypotheses(fit, other, wellSeen);
    }

    private Hypotheses(LeastSquares fit, Gain gain, BitSet wellSeen) {
        this.fit = fit;
        this.gain = gain;
        this.wellSeen = wellSeen;
        prepared = fit.prepared();
        disturbances = prepared.model().disturbances();
        rows = prepared.model().rows().size();
        entries = disturbances.newEntries();
        otherEntries = disturbances.newEntries();
        gross = new double[disturbances.size()];
        information = new double[disturbances.size()];
        rounding = new double[disturbances.size()];
        deviations = new double[rows + disturbances.size()];
        testable = new boolean[deviations.length];
        direction = new double[rows];
        weighed = new double[rows];
        relativeDeviations = prepared.meters().stream().map(Meter::measurement).mapToDouble(meter ->
                meter.origin() == Origin.METER ? Math.min(MOST_RELATIVE_DEVIATION, meter.stdDevPercent() / 100) : 0)
                .toArray();
        Map<List<Object>, Integer> firsts = new HashMap<>();
        kin = IntStream.range(0, relativeDeviations.length).map(m -> !prepared.type(m).isPower() ? m : firsts
                .computeIfAbsent(List.of(prepared.meters().get(m).bus(), prepared.measurement(m).phase()), key -> m))
                .toArray();
    }

    /** Follows a new linearisation, and inverts its gain. */
    public void update() {
        for (int d = 0; d < information.length; d++) {
            fit.direction(d, Disturbances.Shape.PLAIN, entries);
        }
        gain.invert(entries, gross, information, rounding);
        tails = 0;
        Residuals residuals = new Residuals(fit, gain);
        for (int row = 0; row < rows; row++) {
            double redundancy = row < prepared.meters().size() ? residuals.redundancy(row) : 0;
            testable[row] = redundancy > 0;
            deviations[row] = gain.weight(row) > 0
                    ? 1 / Math.sqrt(gain.weight(row) * (testable[row] ? redundancy : 1)) : 0;
            tails += testable[row] ? 2 : 0;
        }
        testableMeters = tails / 2;
        BitSet blind = fit.coverage().blindFaults();
        for (int d = 0; d < information.length; d++) {
            // What only the loads' priors show could be a load.
            double least = !blind.get(d) ? LEAST_SHARE
                    : fit.usesPriors() ? Double.POSITIVE_INFINITY : LEAST_SHARE_IF_BLIND;
            if (d < faults() && !blind.get(d) && rounding[d] > FAULT_ROUNDING * information[d]
                    && information[d] + rounding[d] > least * gross[d]) {
                information[d] = gain.information(weighed(rows + d));
            }
            boolean seen = isTested(rows + d) && information[d] > least * gross[d]
                    && information[d] > Math.max(LEAST_INFORMATION, d < faults() ? 0 : TRUSTED * rounding[d]);
            testable[rows + d] = seen;
            deviations[rows + d] = seen ? 1 / Math.sqrt(information[d]) : 0;
            tails += !seen ? 0 : d < disturbances.faults() ? 1 : 2;
            if (gain == fit.gain() && !gain.hasSlack()) {
                wellSeen.set(rows + d, seen && deviations[rows + d] < WEAKLY_SEEN);
            }
        }
    }

    /** Goes on from what those of another fit have found in earlier linearisations. */
    public void follow(Hypotheses other) {
        wellSeen.clear();
        wellSeen.or(other.wellSeen);
    }

    /** Takes the last update of another, whose fit this one's has {@linkplain LeastSquares#takeOver taken over}. */
    public void takeOver(Hypotheses other) {
        follow(other);
        gain = fit.gain();
        other.gain = other.fit.gain();
        Vectors.copy(other.entries, entries);
        Vectors.copy(other.information, information);
        Vectors.copy(other.rounding, rounding);
        Vectors.copy(other.deviations, deviations);
        System.arraycopy(other.testable, 0, testable, 0, testable.length);
        tails = other.tails;
        testableMeters = other.testableMeters;
    }

    private boolean isTested(int h) {
        return !isParameter(h) || parameter(h).kind().isTested();
    }

    /** Makes a parameter testable that rounding hides from the selected inverse, if the readings show it at all. */
    private void solveFor(int h) {
        double seen = gain.information(weighed(h));
        testable[h] = seen > LEAST_PARAMETER_INFORMATION;
        deviations[h] = testable[h] ? 1 / Math.sqrt(seen) : 0;
    }

    /** W a of a hypothesis, at the cost of one solve. */
    public double[] weighed(int h) {
        double[] result = new double[rows];
        addDirection(h, 1, direction);
        gain.weigh(direction, result);
        Arrays.fill(direction, 0);
        return result;
    }

    /**
     * Makes the likeliest of the hidden parameters testable until the next linearisation, and adds their scores. Only
     * those that rival the leading score stay: as lesser causes they would be fitted to rounding.
     */
    void widen(double[] scores, double leading) {
        double[] mu = new double[rows];
        Arrays.setAll(mu, row -> deviations[row] > 0 ? scores[row] / deviations[row] : 0);
        double[] guesses = new double[size()];
        Arrays.setAll(guesses, h -> !isParameter(h) || !isTested(h) || testable[h] ? 0
                : Math.abs(dot(h, mu)) / Math.sqrt(Math.abs(information[h - rows]) + rounding[h - rows]));
        IntStream.range(0, size()).filter(h -> guesses[h] > 0).boxed()
                .sorted(Comparator.comparingDouble(h -> -guesses[h])).limit(MOST_SOLVED).forEach(h -> {
                    solveFor(h);
                    if (Math.abs(dot(h, mu)) * deviations[h] < RIVAL * leading) {
                        testable[h] = false;
                        deviations[h] = 0;
                    }
                    scores[h] = dot(h, mu) * deviations[h];
                });
    }

    /** Writes the score of every hypothesis. */
    public void score(double[] mu, double[] scores) {
        for (int row = 0; row < rows; row++) {
            scores[row] = mu[row] * deviations[row];
        }
        for (int d = 0; d < information.length; d++) {
            scores[rows + d] = disturbances.dot(d, entries, mu) * deviations[rows + d];
        }
    }

    /** The score that some hypothesis exceeds by chance with at most this probability (Bonferroni). */
    public double threshold(double probability) {
        return Quantiles.normal(probability / Math.max(2, tails));
    }

    /**
     * The same for a frame weighed by its own readings. A deviation that is a share e of the reading makes a low
     * reading's score too high and a high one's too low, which multiplies the two tails at t by cosh(e t^3).
     */
    public double frameThreshold(double probability) {
        double plain = threshold(probability);
        double excess = 0;
        for (int m = 0; m < prepared.meters().size(); m++) {
            if (testable[m]) {
                double x = relativeDeviations[m] * plain * plain * plain;
                excess += x * x / 2 * (1 + x * x / 12); // cosh(x) - 1
            }
        }
        // A fault's score is made of the same readings, so the meters' mean factor stands for all.
        return threshold(probability / (1 + excess / Math.max(1, testableMeters)));
    }

    /**
     * By row, the deviation by which a real cause with these residuals departs from its linear trace. A power shares it
     * with the others of its device and phase, and a rectangular phasor has it in both directions.
     */
    public double[] traceErrors(double[] rowResiduals) {
        double[] largest = new double[rows];
        for (int m = 0; m < kin.length; m++) {
            largest[kin[m]] = Math.max(largest[kin[m]], Math.abs(rowResiduals[m]));
        }
        fit.targets().shareWithinPairs(fit.gain().slopes(), largest);
        return IntStream.range(0, rows).mapToDouble(row -> isMeter(row) ? Tolerances.TRACE * largest[kin[row]] : 0)
                .toArray();
    }

    /** How strongly a score speaks for its hypothesis: a fault never delivers power. */
    public double evidence(int h, double score) {
        return !testable[h] ? 0 : isFault(h) ? Math.max(0, score) : Math.abs(score);
    }

    /** The highest evidence among the scores of all hypotheses. */
    public double leadingScore(double[] scores) {
        double leading = 0;
        for (int h = 0; h < scores.length; h++) {
            leading = Math.max(leading, evidence(h, scores[h]));
        }
        return leading;
    }

    /** The trace of a testable hypothesis, at the cost of one solve. */
    public Signature signature(int h) {
        return h < rows ? Objects.requireNonNull(signature(h, new int[]{h}, new double[]{1}, false))
                : Objects.requireNonNull(signature(h, h - rows, entries));
    }

    /** The same place on each of its other phases. */
    IntStream otherPhases(int fault) {
        return IntStream.rangeClosed(fault - 2, fault + 2).filter(h -> h != fault && isFault(h) && testable[h]
                && disturbance(h).kind() == disturbance(fault).kind()
                && disturbance(h).index() == disturbance(fault).index());
    }

    /** The trace of a resistive current from one fault's conductor to another's; null if it leaves none. */
    @Nullable Signature between(int from, int to) {
        Complex across = voltage(from, fit.linearisedAt()).subtract(voltage(to, fit.linearisedAt()));
        double[] moves = new double[rows];
        for (int h : new int[]{from, to}) {
            double lead = across.getArgument() - angle(h) + (h == from ? 0 : Math.PI);
            addDirection(h, Disturbances.Shape.PLAIN, Math.cos(lead), moves);
            addDirection(h, Disturbances.Shape.QUADRATURE, Math.sin(lead), moves);
        }
        int[] at = IntStream.concat(rowsOf(from), rowsOf(to)).distinct().toArray();
        return signature(Signature.COMPANION, at, Arrays.stream(at).mapToDouble(row -> moves[row]).toArray(), false);
    }

    /** The traces of the ways in which a real cause departs from its hypothesis, as far as they are seen. */
    List<Signature> companions(int h) {
        List<Signature> companions = new ArrayList<>(2);
        for (Disturbances.Shape shape : List.of(Disturbances.Shape.QUADRATURE, Disturbances.Shape.ALONG_LINE)) {
            if (h >= rows && !isClock(h) && (shape == Disturbances.Shape.QUADRATURE
                    || disturbance(h).kind() == Disturbance.Kind.LINE_FAULT)) {
                fit.direction(h - rows, shape, otherEntries);
                Optional.ofNullable(signature(Signature.COMPANION, h - rows, otherEntries))
                        .map(found -> shape == Disturbances.Shape.ALONG_LINE ? found.leftInReadings() : found)
                        .ifPresent(companions::add);
            }
        }
        return companions;
    }

    private @Nullable Signature signature(int h, int d, double[] values) {
        return signature(h, disturbances.rows(d).toArray(),
                Arrays.copyOfRange(values, disturbances.start(d), disturbances.start(d + 1)), d >= faults());
    }

    private @Nullable Signature signature(int h, int[] at, double[] values, boolean ofParameter) {
        for (int k = 0; k < at.length; k++) {
            direction[at[k]] = values[k];
        }
        gain.weigh(direction, weighed);
        double seen = h == Signature.COMPANION ? gain.information(weighed) : 0;
        double gross = 0;
        for (int k = 0; k < at.length; k++) {
            direction[at[k]] = 0;
            gross += values[k] * values[k] * gain.weight(at[k]);
        }
        if (h == Signature.COMPANION && !(seen > (ofParameter ? LEAST_PARAMETER_INFORMATION : LEAST_SHARE * gross))) {
            return null;
        }
        double deviation = h == Signature.COMPANION ? 1 / Math.sqrt(seen) : deviations[h];
        double[] correlations = new double[size()];
        score(weighed, correlations);
        Arrays.setAll(correlations, other -> correlations[other] * deviation);
        Arrays.setAll(values, k -> values[k] * deviation);
        double[] shares = new double[at.length];
        Arrays.setAll(shares, k -> deviations[at[k]] > 0 ? values[k] / deviations[at[k]] : 0);
        return new Signature(h, deviation, at, values, shares, correlations);
    }

    /** The product of a disturbance's direction with a vector over the rows. */
    public double dot(int h, double[] vector) {
        return disturbances.dot(h - rows, entries, vector);
    }

    /** The same for a disturbance in any shape. */
    double dot(int h, Disturbances.Shape shape, double[] vector) {
        fit.direction(h - rows, shape, otherEntries);
        return disturbances.dot(h - rows, otherEntries, vector);
    }

    /** A disturbance's direction as a vector over the rows. */
    public double[] direction(int h, Disturbances.Shape shape) {
        double[] vector = new double[rows];
        addDirection(h, shape, 1, vector);
        return vector;
    }

    /** Adds a multiple of a hypothesis's direction to a vector over the rows. */
    public void addDirection(int h, double size, double[] vector) {
        if (h < rows) {
            vector[h] += size;
            return;
        }
        for (int k = disturbances.start(h - rows); k < disturbances.start(h - rows + 1); k++) {
            vector[disturbances.row(k)] += size * entries[k];
        }
    }

    /** The same for a disturbance in any shape. */
    public void addDirection(int h, Disturbances.Shape shape, double size, double[] vector) {
        fit.direction(h - rows, shape, otherEntries);
        for (int k = disturbances.start(h - rows); k < disturbances.start(h - rows + 1); k++) {
            vector[disturbances.row(k)] += size * otherEntries[k];
        }
    }

    public int size() {
        return deviations.length;
    }

    /** The number of rows, which is also the first fault. */
    public int rows() {
        return rows;
    }

    public int faults() {
        return disturbances.faults();
    }

    public boolean isTestable(int h) {
        return testable[h];
    }

    public boolean isFault(int h) {
        return h >= rows && h < rows + disturbances.faults();
    }

    public boolean isMeter(int h) {
        return h < relativeDeviations.length;
    }

    public boolean isParameter(int h) {
        return h >= rows + disturbances.faults() && h < firstClock();
    }

    public boolean isClock(int h) {
        return h >= firstClock();
    }

    public boolean isSkew(int h) {
        return isClock(h) && disturbance(h).kind() == Disturbance.Kind.SKEW;
    }

    /** The clocks, with their skews, are the last hypotheses. */
    public int firstClock() {
        return rows + disturbances.firstClock();
    }

    public FindingKind kind(int h) {
        return isFault(h) ? FindingKind.HIGH_IMPEDANCE_FAULT
                : isParameter(h) ? FindingKind.PARAMETER_ERROR : FindingKind.BAD_MEASUREMENT;
    }

    /** The rows that a hypothesis moves. */
    public IntStream rowsOf(int h) {
        return h < rows ? IntStream.of(h) : disturbances.rows(h - rows);
    }

    /** a'Wa, also of what is not tested if the gain has it as a random effect. */
    public double information(int h) {
        return h >= rows ? information[h - rows] : testable[h] ? 1 / (deviations[h] * deviations[h]) : 0;
    }

    /** The standard deviation of its size in one frame, in SI units; for a fault, the noise floor. */
    public double deviation(int h) {
        return deviations[h];
    }

    /**
     * Whether taking the cause off the readings brings the estimate nearer to the truth. Not so for a ratio, or for an
     * admittance that is weakly seen or in no mesh: the model's currents would be far from the real ones.
     */
    public boolean canBeTakenOff(int h) {
        return !isParameter(h) || parameter(h).kind() == Parameter.Kind.SHUNT
                || parameter(h).kind() == Parameter.Kind.STAR_POINT || mayBeOpen(h);
    }

    /** Whether it is an admittance that is well seen, and in a mesh. */
    public boolean mayBeOpen(int h) {
        return isParameter(h) && parameter(h).kind() == Parameter.Kind.ADMITTANCE && wellSeen.get(h)
                && prepared.grid().isInLoop(parameter(h).branch());
    }

    public Disturbance disturbance(int h) {
        return disturbances.get(h - rows);
    }

    public Parameter parameter(int h) {
        return prepared.model().parameters().get(disturbance(h).index());
    }

    /** The bus of the device that a meter or a clock belongs to; else {@link PreparedModel#NONE}. */
    public int device(int h) {
        return isClock(h) ? disturbance(h).index() : isMeter(h) && prepared.measurement(h).origin() == Origin.METER
                ? prepared.meters().get(h).bus() : PreparedModel.NONE;
    }

    /** What multiplies a parameter of the network file in the estimate. */
    double factor(int h) {
        return fit.factor(disturbance(h).index());
    }

    /** The user's id of its meter, bus or branch. */
    public String id(int h) {
        return h < rows ? prepared.measurement(h).id() : disturbance(h).element();
    }

    @Nullable Phase phase(int h) {
        if (prepared.grid().balanced()) {
            return null;
        }
        return h < rows ? prepared.measurement(h).phase().single().orElse(null) : disturbance(h).phase();
    }

    /** Of a fault's place, in V phase to earth. */
    double nominalVoltage(int h) {
        return prepared.grid().buses().get(bus(h)).nominalVoltage();
    }

    int bus(int fault) {
        return disturbance(fault).bus(prepared.grid());
    }

    /** Whether a cause is a fault, or makes a voltage read so wrongly that the neutral seems displaced. */
    public boolean mayDisplaceNeutral(Ranking.Candidate cause) {
        int h = cause.hypothesis();
        return isFault(h) || isMeter(h) && prepared.type(h).isVoltage() && device(h) != PreparedModel.NONE
                && Math.abs(cause.size()) + cause.deviation() > NeutralDisplacement.LEAST_RISE
                * (prepared.type(h).isAngle() ? 1 : prepared.grid().buses().get(device(h)).nominalVoltage());
    }

    /** The estimated voltage to earth at a fault's place. */
    Complex voltage(int h) {
        return voltage(h, fit.state());
    }

    /** The angle of a fault's current in the last linearisation, in radians. */
    public double angle(int h) {
        return voltage(h, fit.faultVoltages()).getArgument();
    }

    private Complex voltage(int h, double[] state) {
        Grid grid = prepared.grid();
        Disturbance fault = disturbance(h);
        int[] slots = (fault.kind() == Disturbance.Kind.BUS_FAULT ? IntStream.of(fault.index())
                : grid.branches().get(fault.index()).terminals().stream().mapToInt(Branch.Terminal::bus))
                .map(bus -> prepared.model().layout().voltage(Grid.node(bus, Objects.requireNonNull(fault.phase()))))
                .filter(slot -> slot >= 0).toArray();
        return Arrays.stream(slots).mapToObj(slot -> new Complex(state[slot], state[slot + 1]))
                .reduce(Complex.ZERO, Complex::add).divide(slots.length);
    }

    public Place place(int h) {
        return new Place(id(h), phase(h));
    }

    /**
     * The faults that would leave no trace, or one in the current of a coil alone. That current grows with the neutral
     * displacement as the fault's does, and is known too roughly to tell the two apart.
     */
    public IntStream blind() {
        double[] shares = new double[faults()];
        prepared.model().priors().ofCoils().forEach(row -> {
            double[] pull = weighed(row);
            for (int k = 0; k < shares.length && pull[row] > 0; k++) {
                shares[k] += Math.pow(dot(rows + k, pull) * deviations[rows + k], 2) / pull[row];
            }
        });
        return IntStream.range(rows, rows + faults()).filter(h -> !testable[h] || shares[h - rows] > COIL_ALONE);
    }

    /** Whether a fault lies between a source and the first meters. To be blind there is no flaw of the plan. */
    public boolean isOnSupplySide(int h) {
        return prepared.model().isOnSupplySide(disturbance(h));
    }

    public PreparedModel prepared() {
        return prepared;
    }
}
