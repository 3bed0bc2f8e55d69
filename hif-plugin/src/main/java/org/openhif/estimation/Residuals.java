package org.openhif.estimation;

import org.openhif.grid.Bus;
import org.openhif.metering.Meter;
import org.openhif.model.Measurement;
import org.openhif.model.Residual;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The paper's figures of an estimate whose gain has been inverted: leverage, II, CME and VI. */
public final class Residuals {
    /** A meter with less of 1 - K is fitted exactly, as far as doubles can tell. */
    private static final double LEAST_REDUNDANCY = 1e-6;
    /** For a meter that only losses check, the bound is further from rounding. */
    private static final double LEAST_REDUNDANCY_IF_CRITICAL = 1e-4;

    private final LeastSquares fit;
    private final PreparedModel prepared;
    private final Gain gain;

    public Residuals(LeastSquares fit) {
        this(fit, fit.gain());
    }

    /** With the leverages of another gain at the same state. */
    public Residuals(LeastSquares fit, Gain gain) {
        this.fit = fit;
        prepared = fit.prepared();
        this.gain = gain;
    }

    /** The meters that have a reading. */
    public IntStream meters() {
        return IntStream.range(0, prepared.meters().size()).filter(fit.targets()::isOn);
    }

    /** 1 - K: the share of a meter's error that stays in its residual; 0 for a critical or missing one. */
    public double redundancy(int meter) {
        double redundancy = Math.min(1, 1 - gain.weight(meter) * gain.variance(meter));
        // The loads' priors can belie a voltage, but no flow: that would turn a step of load into an error.
        boolean checked = !fit.coverage().critical().get(meter) ? redundancy > LEAST_REDUNDANCY
                : redundancy > LEAST_REDUNDANCY_IF_CRITICAL && (!fit.usesPriors() || prepared.type(meter).isVoltage());
        // Where rounding could matter it is added, so that it never makes a normalised residual too large.
        double rounding = gain.weight(meter) * gain.rounding(meter);
        return !checked || gain.weight(meter) == 0 ? 0 : redundancy + (redundancy < 20 * rounding ? rounding : 0);
    }

    /** CME / sigma, where CME = r sqrt(1 + 1/II^2) = r / sqrt(1 - K); NaN for a critical meter. */
    public double normalizedCme(int meter) {
        double redundancy = redundancy(meter);
        return redundancy > 0 ? fit.mu()[meter] / Math.sqrt(gain.weight(meter) * redundancy) : Double.NaN;
    }

    /** J, the weighted sum of squared residuals. */
    public double objective() {
        return meters().mapToDouble(m -> fit.mu()[m] * fit.mu()[m] / gain.weight(m)).sum();
    }

    /** The mean of J for sound readings: the readings less the states, and more by what priors stand in for. */
    public int degreesOfFreedom() {
        int plain = fit.coverage().degreesOfFreedom();
        return !fit.usesPriors() ? plain : (int) Math.max(plain,
                Math.round(meters().mapToDouble(m -> Math.clamp(1 - gain.weight(m) * gain.variance(m), 0, 1)).sum()));
    }

    public Residual of(int meter) {
        Measurement measurement = prepared.measurement(meter);
        double unit = Meter.unit(measurement.type());
        double sigma = 1 / Math.sqrt(gain.weight(meter));
        double value = fit.targets().values()[meter];
        double estimate = value - fit.mu()[meter] * sigma * sigma - fit.offsets()[meter];
        if (measurement.type().isAngle()) {
            double rotation = fit.targets().rotation(prepared.grid().island(prepared.meters().get(meter).bus()));
            value = Targets.wrap(value + rotation);
            estimate = Targets.wrap(estimate + rotation);
        }
        double redundancy = redundancy(meter);
        // A reading that no state moves, as on an open line, has K = 0; its index stays finite.
        double index = Math.sqrt(redundancy / Math.max(1 - redundancy, 1e-12));
        return new Residual(measurement.id(), measurement.origin(), value / unit, estimate / unit, sigma / unit, index,
                normalizedCme(meter) * sigma / unit, normalizedCme(meter));
    }

    /** By bus, VI = sqrt(mean of (1 - sqrt(1 - K))^2 over its meters); NaN without any. */
    public double[] vulnerabilities() {
        double[] sums = new double[prepared.grid().buses().size()];
        int[] counts = new int[sums.length];
        meters().forEach(m -> {
            int bus = prepared.meters().get(m).bus();
            if (bus != Meter.DISCONNECTED) {
                sums[bus] += Math.pow(1 - Math.sqrt(redundancy(m)), 2);
                counts[bus]++;
            }
        });
        Arrays.setAll(sums, bus -> Math.sqrt(sums[bus] / counts[bus]));
        return sums;
    }

    /** VI by the id of each metered bus. */
    public Map<String, Double> vulnerability() {
        double[] indices = vulnerabilities();
        Map<String, Double> byId = new LinkedHashMap<>();
        for (int b = 0; b < indices.length; b++) {
            Bus bus = prepared.grid().buses().get(b);
            if (!bus.internal() && !Double.isNaN(indices[b])) {
                byId.put(bus.id(), indices[b]);
            }
        }
        return Collections.unmodifiableMap(byId);
    }
}
