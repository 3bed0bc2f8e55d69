package org.openhif.report;

import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.StateEstimator;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.PseudoMeasurements;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** An analysis's report, with the model on which it estimates the one frame that it shows in detail. */
public final class AnalysisPage {
    private final UnaryOperator<Frame> completion;
    private final NetworkModel model;
    private final AnalysisReport report;

    /** @param pseudoPercent the deviation of the pseudo-measurements that the analysis took, or 0 */
    public AnalysisPage(Network network, MeterPlan plan, double pseudoPercent, double falseAlarmProbability,
                        List<String> inputs) {
        PseudoMeasurements pseudo = pseudoPercent > 0 ? PseudoMeasurements.of(network, plan, pseudoPercent) : null;
        completion = pseudo == null ? UnaryOperator.identity() : pseudo::extend;
        model = NetworkModel.of(network, pseudo == null ? plan : pseudo.plan());
        report = new AnalysisReport(new Feeder(network, model.grid(), model.meters(), inputs), falseAlarmProbability);
    }

    /** The frame is asked for only if the page comes to show it, and is null if it can no longer be had. */
    public void add(HifVerdict verdict, Supplier<@Nullable Frame> frame) {
        report.add(verdict, () -> Optional.ofNullable(frame.get()).map(completion)
                .map(whole -> estimate(model.following(whole), whole)).orElse(null));
    }

    public AnalysisReport report() {
        return report;
    }

    /** The estimate of a frame with all its readings. */
    public static StateEstimate estimate(NetworkModel model, Frame frame) {
        EstimatorSettings usual = EstimatorSettings.DEFAULT;
        return new StateEstimator(PreparedModel.of(model.grid(), model.meters()),
                new EstimatorSettings(usual.maxIterations(), usual.badDataProbability(), false, 0), BadDataSearch::new)
                .estimate(frame);
    }
}
