package org.openhif.planning;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.SteadyFloors;
import org.openhif.diagnosis.TolerantTest;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Residuals;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.Observability;
import org.openhif.model.Place;
import org.openhif.model.Status;

/** What a meter plan can see at one operating point. A workspace for one thread. */
public final class Sensitivity {
    private final PreparedModel prepared;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final List<Place> places;
    private double[] steadyFloors;
    private @Nullable TolerantTest tolerant;

    public Sensitivity(PreparedModel prepared) {
        this.prepared = prepared;
        fit = new LeastSquares(prepared);
        hypotheses = new Hypotheses(fit);
        places = IntStream.range(0, hypotheses.faults()).mapToObj(place -> hypotheses.place(hypotheses.rows() + place))
                .toList();
        steadyFloors = DoubleStream.generate(() -> Double.NaN).limit(places.size()).toArray();
    }

    /** Moves to the estimate of a frame. */
    public Status linearise(Frame frame) {
        fit.targets().widen(frame.spreads());
        fit.begin(frame.values());
        if (!fit.solve(EstimatorSettings.DEFAULT.maxIterations())) {
            return Status.NOT_CONVERGED;
        }
        hypotheses.update();
        steadyFloors = SteadyFloors.of(fit, hypotheses);
        if (!fit.coverage().observable() && !hypotheses.blind().allMatch(hypotheses::isOnSupplySide)) {
            return Status.UNOBSERVABLE;
        }
        return IntStream.range(0, places.size()).noneMatch(this::isSeen) ? Status.BLIND : Status.OK;
    }

    /** Every live bus and mid-line, by phase. */
    public List<Place> places() {
        return places;
    }

    Disturbance fault(int place) {
        return hypotheses.disturbance(hypotheses.rows() + place);
    }

    boolean isOnSupplySide(int place) {
        return hypotheses.isOnSupplySide(hypotheses.rows() + place);
    }

    /** The standard deviation of a fault current estimated from one frame, in A; NaN at a blind place. */
    public double noiseFloor(int place) {
        return isSeen(place) ? hypotheses.deviation(hypotheses.rows() + place) : Double.NaN;
    }

    /** The same {@linkplain SteadyFloors for the monitor}. */
    double steadyFloor(int place) {
        return steadyFloors[place];
    }

    private boolean isSeen(int place) {
        return !Double.isNaN(steadyFloors[place]);
    }

    /** By place, the same with ordinary errors of the branch data allowed for, as the calibrated rule does. */
    public double[] tolerantFloors() {
        TolerantTest test = tolerant == null ? new TolerantTest(fit, hypotheses) : tolerant;
        tolerant = test;
        Hypotheses tested = test.update(new double[hypotheses.rows()]);
        int first = hypotheses.rows();
        return IntStream.range(0, places.size()).mapToDouble(place -> isSeen(place) && tested.isTestable(first + place)
                ? tested.deviation(first + place) : Double.NaN).toArray();
    }

    /**
     * By place, the current that hides in the noise of idle conductors' meters, in A. That noise is all on one side of
     * zero, so its mean is in the readings before a fault, and gone during it.
     */
    double[] hiddenCurrents() {
        double[] means = IntStream.range(0, prepared.meters().size()).mapToDouble(m -> fit.targets()
                .isIdle(m, fit.value(m)) ? Math.sqrt(2 / Math.PI) * fit.targets().sigma(m, 0) : 0).toArray();
        double[] weighed = weigh(direction(means));
        return IntStream.range(0, places.size())
                .mapToDouble(place -> Math.max(0, dot(place, weighed) * Math.pow(noiseFloor(place), 2))).toArray();
    }

    /** How the rows move for one ampere at a place. */
    public double[] direction(int place) {
        double[] direction = new double[hypotheses.rows()];
        hypotheses.addDirection(hypotheses.rows() + place, 1, direction);
        return direction;
    }

    /** How the rows move for errors of the readings, given in the order and units of the plan. */
    public double[] direction(double[] readingErrors) {
        double[] direction = new double[hypotheses.rows()];
        for (int m = 0; m < readingErrors.length; m++) {
            direction[m] = fit.targets().isOn(m) ? readingErrors[m] * Meter.unit(prepared.type(m)) : 0;
        }
        return direction;
    }

    /** W a, at the cost of one solve. */
    public double[] weigh(double[] direction) {
        double[] weighed = new double[direction.length];
        fit.gain().weigh(direction, weighed);
        return weighed;
    }

    /** The product of a place's direction with W a. */
    public double dot(int place, double[] weighed) {
        return hypotheses.dot(hypotheses.rows() + place, weighed);
    }

    /** The product of an error of one unit in a reading with W a. */
    public double dotReading(int meter, double[] weighed) {
        return weighed[meter] * Meter.unit(prepared.type(meter));
    }

    /** The score above which the calibrated rule reports a cause. */
    public double threshold(double falseAlarmProbability) {
        return hypotheses.frameThreshold(falseAlarmProbability);
    }

    public Observability observability() {
        return fit.coverage().observability();
    }

    /** VI by the id of each metered bus. */
    public Map<String, Double> vulnerability() {
        return new Residuals(fit).vulnerability();
    }
}
