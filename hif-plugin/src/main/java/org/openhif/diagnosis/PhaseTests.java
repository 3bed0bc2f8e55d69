package org.openhif.diagnosis;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Residuals;
import org.openhif.model.Phase;
import org.openhif.model.PhaseTest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The paper's tables: J_CME of each phase, and the measurements above beta. */
public final class PhaseTests {
    private final LeastSquares fit;
    private final Residuals residuals;
    /** By meter: its phase's ordinal, or 3 if it is on no single phase. */
    private final int[] groups;

    public PhaseTests(LeastSquares fit) {
        this.fit = fit;
        residuals = new Residuals(fit);
        PreparedModel prepared = fit.prepared();
        groups = prepared.meters().stream().mapToInt(meter -> prepared.grid().balanced() ? 3
                : Math.min(3, meter.measurement().phase().ordinal())).toArray();
    }

    /** J_CME of the present estimate against chi-square with as many degrees as the phase has readings. */
    List<PhaseTest> test(double confidence) {
        return test(residuals::normalizedCme, confidence);
    }

    public List<PhaseTest> test(IntToDoubleFunction normalizedCme, double confidence) {
        double[] sums = new double[4];
        int[] counts = new int[4];
        for (int m = 0; m < groups.length; m++) {
            if (fit.targets().isOn(m)) {
                double error = normalizedCme.applyAsDouble(m);
                sums[groups[m]] += Double.isNaN(error) ? 0 : error * error;
                counts[groups[m]]++;
            }
        }
        return IntStream.range(0, 4).filter(group -> counts[group] > 0).mapToObj(group -> new PhaseTest(phaseOf(group),
                sums[group], Quantiles.chiSquare(counts[group], confidence), counts[group])).toList();
    }

    /** The meters whose normalised CME exceeds beta, by descending magnitude. */
    List<Integer> above(double beta) {
        List<Integer> found = new ArrayList<>();
        for (int m = 0; m < groups.length; m++) {
            if (Math.abs(residuals.normalizedCme(m)) > beta) {
                found.add(m);
            }
        }
        found.sort(Comparator.comparingDouble(m -> -Math.abs(residuals.normalizedCme(m))));
        return found;
    }

    @Nullable Phase phase(int meter) {
        return phaseOf(groups[meter]);
    }

    private static @Nullable Phase phaseOf(int group) {
        return group < 3 ? Phase.ALL.get(group) : null;
    }
}
