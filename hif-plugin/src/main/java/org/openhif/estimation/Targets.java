package org.openhif.estimation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Meter;
import org.openhif.metering.Priors;
import org.openhif.metering.Rows;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;

/** The targets z and weights of all rows in one frame, in SI units. A row that is off has a target of NaN. */
public final class Targets {
    /** Turns are counted from this much beyond -pi to this much beyond pi. */
    public static final double SEAM = 0.05;
    /**
     * Deviations as shares of a row's reach. The least is that whose weight is rounded by a quarter of a weak pivot;
     * then come those of the rows that are no meter.
     */
    private static final double SMALLEST_SIGMA = Math.sqrt(4 * Math.ulp(1.0) / LeastSquares.WEAK_PIVOT);
    private static final double EARTH_SIGMA = 1e-2;
    private static final double CONSTRAINT_SIGMA = 1e-5;
    /** Of the nominal reading: a percentage is taken of no less, or a meter that fails to zero would count as exact. */
    private static final double SMALLEST_READING = 0.05;
    /** Of the nominal reading: a voltage under this has collapsed, and may have any angle. */
    private static final double COLLAPSED = 0.5;
    private static final double DISPLACED = 0.15;
    /** In its meter's absolute deviations: a smaller current has no direction that could be seen. */
    private static final double IDLE = 3;
    /** A reading is cut to this size, so that its square stays finite and it can be found bad. */
    private static final double LARGEST = 1e50;
    /** In the reading's unit or in percent: so large a deviation is a way to switch a meter off. */
    private static final double SWITCHED_OFF = 1e12;

    private final PreparedModel prepared;
    private final Priors priors;
    private final int meters;
    private final double[] units;
    private final double[] fixedSigmas;
    private final double[] relativeSigmas;
    private final int[] angleRows;
    private final int[] currents;
    /** The angles of the phasors that are {@linkplain PreparedModel#isRectangular rectangular}. */
    private final int[] pairs;
    private final int[][] islandAngles;
    private final double[] given;
    private final double[] targets;
    private final double[] weights;
    private final double[] rotations;
    private int[] wholeOnly = {};
    private boolean firmPriors;
    private double priorShare = 1;
    private int pattern;
    private double @Nullable [] spreads;

    Targets(PreparedModel prepared) {
        this.prepared = prepared;
        MeasurementModel model = prepared.model();
        priors = model.priors();
        meters = model.meters().size();
        units = new double[meters];
        given = new double[meters];
        fixedSigmas = new double[meters];
        relativeSigmas = new double[meters];
        for (int m = 0; m < meters; m++) {
            Measurement measurement = prepared.measurement(m);
            // The angle of a dead conductor means nothing, and is read as missing.
            boolean ignored = measurement.type().isAngle() && !model.meters().get(m).isLive(model.grid());
            ignored |= Math.max(measurement.stdDev(), measurement.stdDevPercent()) > SWITCHED_OFF;
            units[m] = ignored ? Double.NaN : Meter.unit(measurement.type());
            fixedSigmas[m] = measurement.stdDev() * units[m];
            relativeSigmas[m] = measurement.stdDevPercent() / 100;
        }
        angleRows = IntStream.range(0, model.rows().size()).filter(model::isAngle).toArray();
        currents = IntStream.range(0, meters).filter(prepared::isRectangular).toArray();
        pairs = Arrays.stream(currents).filter(m -> model.isAngle(m) && prepared.partner(m) != PreparedModel.NONE)
                .toArray();
        islandAngles = model.references().angleMeters().stream()
                .map(island -> island.stream().mapToInt(Integer::intValue).toArray()).toArray(int[][]::new);
        rotations = new double[islandAngles.length];
        targets = new double[model.rows().size()];
        weights = new double[targets.length];
    }

    /**
     * Uses a residual only as a whole phasor from now on. Near zero its magnitude has a kink, where it gives a fault no
     * linear trace, so a test for faults would blame the meter.
     */
    public void requireWholeResiduals() {
        wholeOnly = IntStream.range(0, meters).filter(prepared::isResidual).toArray();
    }

    /**
     * Also uses a current phasor only while it is whole. Without its other half the state's current wanders with the
     * noise of the voltages, and the residuals can no longer be compared with those from before.
     */
    public void requireWholeCurrents() {
        wholeOnly = IntStream.concat(Arrays.stream(wholeOnly),
                Arrays.stream(currents).filter(m -> prepared.partner(m) != PreparedModel.NONE)).distinct().toArray();
    }

    /** Refuses a frame that is not of a model's meters. */
    public static void requireLength(double[] values, PreparedModel prepared) {
        if (values.length != prepared.meters().size()) {
            throw new InputException("A frame has " + values.length + " readings for " + prepared.meters().size()
                    + " measurements");
        }
    }

    /** Takes the values of a frame. The weights stay as they were. */
    public void load(double[] values) {
        requireLength(values, prepared);
        for (int m = 0; m < meters; m++) {
            given[m] = values[m] * units[m];
        }
        for (int m : wholeOnly) {
            given[m] = prepared.partner(m) == PreparedModel.NONE || Double.isNaN(values[prepared.partner(m)])
                    ? Double.NaN : given[m];
        }
        boolean changed = pattern == 0;
        for (int m = 0; m < meters; m++) {
            changed |= Double.isNaN(given[m]) != Double.isNaN(targets[m]);
            targets[m] = Math.abs(given[m]) > LARGEST ? Math.copySign(LARGEST, given[m]) : given[m];
        }
        for (int island = 0; island < rotations.length; island++) {
            takeOutRotation(island);
        }
        if (changed) {
            pattern++;
            prepared.model().references().select(targets);
        }
    }

    /**
     * Turns an island's angles together to where the nominal state has them. It goes by the phase voltages if there are
     * any, each with its magnitude: that is their positive sequence, which a displaced neutral does not turn.
     */
    private void takeOutRotation(int island) {
        double x = 0;
        double y = 0;
        for (int m : islandAngles[island]) {
            if (isOn(m)) {
                double say = prepared.isResidual(m) ? 1e-12 : prepared.isCurrent(m) ? 1e-6 : perUnit(m);
                x += say * Math.cos(targets[m] - prepared.nominal(m));
                y += say * Math.sin(targets[m] - prepared.nominal(m));
            }
        }
        rotations[island] = Math.atan2(y, x);
        for (int m : islandAngles[island]) {
            targets[m] = prepared.nominal(m) + wrap(targets[m] - rotations[island] - prepared.nominal(m));
        }
    }

    /** The magnitude that goes with a voltage's angle, as a share of the nominal one; 1 if it is not read. */
    private double perUnit(int angle) {
        int magnitude = prepared.partner(angle);
        return magnitude == PreparedModel.NONE || !isOn(magnitude) ? 1
                : Math.min(2, Math.abs(targets[magnitude]) / Math.max(1, prepared.nominal(magnitude)));
    }

    /** Weighs the readings with their meters' own deviations. */
    public void weigh() {
        weigh(this::ownSigma);
    }

    /** Weighs the readings with other deviations, given by meter. */
    public void weigh(IntToDoubleFunction sigmas) {
        int firstConstraint = prepared.model().firstConstraint();
        for (int row = 0; row < weights.length; row++) {
            weights[row] = 0;
            if (isOn(row)) {
                double sigma = row < meters ? floored(row, sigmas.applyAsDouble(row))
                        : priors.has(row) ? priorSigma(row)
                        : prepared.reach(row) * (row < firstConstraint ? EARTH_SIGMA : CONSTRAINT_SIGMA);
                weights[row] = 1 / (sigma * sigma);
            }
        }
        for (int angle : angleRows) {
            if (isPaired(angle)) {
                // An absolute deviation holds in both directions, and near zero so does any other.
                int magnitude = prepared.partner(angle);
                double own = floored(magnitude, ownSigma(magnitude));
                double share = Math.max(fixedSigmas[magnitude] / own,
                        Math.exp(-Math.pow(targets[magnitude] / (4 * own), 2)));
                double across = floored(magnitude, share / Math.sqrt(weights[magnitude])) / radius(magnitude);
                weights[angle] = 1 / (1 / weights[angle] + across * across);
            }
        }
    }

    /** Switches on the priors of those loads whose currents are among some phasors, and the others off. */
    void usePriors(IntPredicate phasors) {
        priors.ofLoads().forEach(row -> {
            boolean on = phasors.test(prepared.model().rows().phasor(row));
            targets[row] = on ? prepared.nominal(row) : Double.NaN;
            weights[row] = on ? Math.pow(priorSigma(row), -2) : 0;
        });
    }

    /** Gives the priors of the loads that have a reading this share of their deviations from now on. */
    public void tightenPriors(double share) {
        priorShare = share;
    }

    private double priorSigma(int row) {
        return floored(row, priors.deviation(row, this::isOn)
                * (priorShare < 1 && priors.isOfMeteredLoad(row, this::isOn) ? priorShare : 1));
    }

    /** Where the priors are tightened, the currents of the loads that have readings, but of half a phasor only. */
    BitSet halfReadLoads() {
        BitSet phasors = new BitSet();
        priors.ofLoads().filter(row -> priorShare < 1 && priors.isOfMeteredLoad(row, this::isOn) && !Priors.isWhole(
                priors.metersOfLoad(row).stream().filter(this::isOn).map(prepared::type).collect(Collectors.toSet())))
                .forEach(row -> phasors.set(prepared.model().rows().phasor(row)));
        return phasors;
    }

    /** Whether a prior stands in for what a load's own readings leave open. */
    public boolean hasPartlyReadLoads() {
        return priors.ofLoads().anyMatch(row -> isOn(row) && priors.isOfMeteredLoad(row, this::isOn));
    }

    /** Changes some weights so that such readings have no less than a share of their prior's deviation. */
    public double[] doubtPartlyReadLoads(double share, double[] changed) {
        priors.ofLoads().filter(this::isOn).forEach(row -> priors.metersOfLoad(row).forEach(m -> {
            double volts = prepared.type(m).isPower()
                    ? prepared.grid().buses().get(prepared.meters().get(m).bus()).nominalVoltage() : 1;
            changed[m] = Math.min(changed[m], Math.pow(share * priorSigma(row) * volts, -2));
        }));
        return changed;
    }

    /** Widens no prior from now on. A network that is only supposed must not fit by means of absurd loads. */
    public void keepPriorsFirm() {
        firmPriors = true;
    }

    /** Widens the priors of some loads, so that they give way where the readings contradict them. */
    void widenPriors(BitSet phasors, double[] residuals) {
        priors.ofLoads().filter(row -> !firmPriors && phasors.get(prepared.model().rows().phasor(row))).forEach(row ->
                weights[row] = Math.pow(Math.max(priorSigma(row),
                        Math.abs(residuals[row]) / LeastSquares.MISFIT), -2));
    }

    /** A meter's own standard deviation at its present reading. */
    public double ownSigma(int meter) {
        return sigma(meter, targets[meter]);
    }

    /** A meter's own standard deviation at any reading. */
    public double sigma(int meter, double reading) {
        double relative = relativeSigmas[meter]
                * Math.max(Math.abs(reading), SMALLEST_READING * Math.abs(prepared.nominal(meter)));
        double spread = spreads == null || meter >= spreads.length ? 0 : spreads[meter] * units[meter];
        return Math.sqrt(fixedSigmas[meter] * fixedSigmas[meter] + relative * relative + spread * spread);
    }

    /** From now on, a meter's own deviation includes its part of a {@linkplain Frame#spreads() frame's spreads}. */
    public void widen(double @Nullable [] frameSpreads) {
        spreads = frameSpreads;
    }

    private double floored(int meter, double sigma) {
        return Math.max(sigma, SMALLEST_SIGMA * prepared.reach(meter));
    }

    private double radius(int magnitude) {
        return Math.max(Math.abs(targets[magnitude]), floored(magnitude, ownSigma(magnitude)));
    }

    /** Whether a phase voltage is so far from its nominal value that the neutral may be displaced. */
    public boolean isDisplaced() {
        return IntStream.range(0, meters).anyMatch(m -> prepared.type(m) == MeasurementType.V
                && !prepared.isResidual(m) && Math.abs(targets[m] / prepared.nominal(m) - 1) > DISPLACED);
    }

    /** Whether a row is half of a phasor that is taken in rectangular form, and whose two readings are both there. */
    boolean isPaired(int row) {
        return row < meters && isOn(row) && prepared.partner(row) != PreparedModel.NONE && isOn(prepared.partner(row))
                && (prepared.isRectangular(row)
                || perUnit(prepared.type(row).isAngle() ? row : prepared.partner(row)) < COLLAPSED);
    }

    /** Whether a reading is the magnitude or angle of a current or a residual, and the other is missing. */
    public boolean isBareCurrent(int meter) {
        return prepared.isRectangular(meter) && isOn(meter) && !isPaired(meter);
    }

    /** Whether a meter reads only the magnitude of one conductor's current, and an estimate of that is about zero. */
    public boolean isIdle(int meter, double estimate) {
        return estimate < IDLE * fixedSigmas[meter] && isBareCurrent(meter)
                && !Double.isNaN(prepared.outwardAngle(meter));
    }

    boolean hasBareCurrents() {
        return Arrays.stream(currents).anyMatch(this::isBareCurrent);
    }

    /** Gives each current's magnitude that has no angle a deviation of no less than a share of its reading. */
    public void doubtBareCurrents(double share) {
        Arrays.stream(currents).filter(m -> isBareCurrent(m) && !prepared.type(m).isAngle())
                .forEach(m -> weights[m] = Math.min(weights[m], Math.pow(share * targets[m], -2)));
    }

    /** The weights, with each bare current uncertain by a share of what a linearisation at h may err by. */
    double[] doubtingBareCurrents(double[] h, double share) {
        double[] doubting = weights.clone();
        Arrays.stream(currents).filter(this::isBareCurrent).forEach(m -> {
            double doubt = share * (prepared.type(m).isAngle() ? Math.PI : Math.abs(targets[m]) + h[m]);
            doubting[m] = 1 / (1 / weights[m] + doubt * doubt);
        });
        return doubting;
    }

    /**
     * Writes z - h, and 0 for the rows that are off. A pair is compared along and across the direction read, which is
     * linear in the state and holds at zero.
     */
    void residuals(double[] q, double[] h, double[] slopes, double[] residuals) {
        for (int row = 0; row < targets.length; row++) {
            residuals[row] = isOn(row) ? targets[row] - h[row] : 0;
        }
        Rows rows = prepared.model().rows();
        for (int angle : angleRows) {
            if (isPaired(angle)) {
                int magnitude = prepared.partner(angle);
                double cos = Math.cos(targets[angle]);
                double sin = Math.sin(targets[angle]);
                // A voltmeter that has lost its magnitude may still have its angle.
                double radius = Math.max(radius(magnitude), prepared.isRectangular(angle) ? 0 : h[magnitude]);
                residuals[magnitude] = targets[magnitude] - rows.project(magnitude, cos, sin, q, slopes);
                residuals[angle] = -rows.project(angle, -sin / radius, cos / radius, q, slopes);
            } else {
                residuals[angle] = rows.isFlat(angle, slopes) ? 0 : residuals[angle];
            }
        }
        // A magnitude has a kink at zero. On a conductor without load it is taken to be in phase with the voltage.
        for (int m : currents) {
            if (isIdle(m, h[m])) {
                double angle = prepared.outwardAngle(m);
                residuals[m] = targets[m] - rows.project(m, Math.cos(angle), Math.sin(angle), q, slopes);
            }
        }
    }

    /** Brings each residual of an angle within half a turn. That of a reversed transformer keeps one sign. */
    void wrapAngles(double[] residuals) {
        for (int angle : angleRows) {
            if (!isPaired(angle)) {
                residuals[angle] = wrap(residuals[angle] - SEAM) + SEAM;
            }
        }
    }

    /**
     * Rewrites the two residuals of each rectangular phasor, which follow the rows' slopes, as a real and an imaginary
     * part. Those can be compared between frames, however the phasor turns.
     */
    public void toRectangular(double[] slopes, double[] residuals) {
        Rows rows = prepared.model().rows();
        for (int angle : pairs) {
            int magnitude = prepared.partner(angle);
            // The slopes of the magnitude are a unit vector, and those of the angle stand at right angles to it.
            double x = rows.slope(angle, slopes, 0);
            double y = rows.slope(angle, slopes, 1);
            double along = residuals[magnitude];
            double across = x == 0 && y == 0 ? 0 : residuals[angle] / (x * x + y * y);
            residuals[magnitude] = along * rows.slope(magnitude, slopes, 0) + across * x;
            residuals[angle] = along * rows.slope(magnitude, slopes, 1) + across * y;
        }
    }

    /** The inverse of {@link #toRectangular}. */
    public void fromRectangular(double[] slopes, double[] residuals) {
        Rows rows = prepared.model().rows();
        for (int angle : pairs) {
            int magnitude = prepared.partner(angle);
            double re = residuals[magnitude];
            double im = residuals[angle];
            residuals[magnitude] = re * rows.slope(magnitude, slopes, 0) + im * rows.slope(magnitude, slopes, 1);
            residuals[angle] = re * rows.slope(angle, slopes, 0) + im * rows.slope(angle, slopes, 1);
        }
    }

    /** Gives both rows of each rectangular phasor the length of its residual, each in its own unit. */
    public void shareWithinPairs(double[] slopes, double[] residuals) {
        Rows rows = prepared.model().rows();
        for (int angle : pairs) {
            double perUnit = Math.hypot(rows.slope(angle, slopes, 0), rows.slope(angle, slopes, 1));
            if (isPaired(angle) && perUnit > 0) {
                double length = Math.hypot(residuals[prepared.partner(angle)], residuals[angle] / perUnit);
                residuals[prepared.partner(angle)] = length;
                residuals[angle] = length * perUnit;
            }
        }
    }

    /** The angles of the rectangular phasors. */
    public int[] pairs() {
        return pairs;
    }

    /** The same angle between -pi and pi. */
    public static double wrap(double radians) {
        return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
    }

    public boolean isOn(int row) {
        return !Double.isNaN(targets[row]);
    }

    /** By row; angles are less their island's {@link #rotation}. */
    public double[] values() {
        return targets;
    }

    public double[] weights() {
        return weights;
    }

    /** What was taken off an island's angles, in radians. */
    double rotation(int island) {
        return rotations[island];
    }

    /** A number that changes whenever other readings are missing. */
    public int pattern() {
        return pattern;
    }

    BitSet present() {
        BitSet present = new BitSet(meters);
        IntStream.range(0, meters).filter(this::isOn).forEach(present::set);
        return present;
    }
}
