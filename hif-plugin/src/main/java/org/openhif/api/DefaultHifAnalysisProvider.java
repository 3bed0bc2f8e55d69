package org.openhif.api;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.model.DecisionRule;
import org.openhif.model.HifVerdict;
import org.openhif.model.Status;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Fault analysis from the residuals of a three-phase estimate, under the name "OpenHif". */
@AutoService(HifAnalysisProvider.class)
public final class DefaultHifAnalysisProvider implements HifAnalysisProvider {
    @Override
    public String getName() {
        return OpenHif.NAME;
    }

    @Override
    public String getVersion() {
        return OpenHif.version();
    }

    @Override
    public CompletableFuture<?> run(Network network, String variantId, Readings readings,
                                    RunParameters<HifAnalysisParameters> run, Consumer<? super HifVerdict> consumer) {
        HifAnalysisParameters parameters = run.getParameters();
        return run.async(() -> {
            RunLog log = new RunLog("openhif.hifAnalysis", network, readings, run);
            if (parameters.getTargetRedundancy() > 0 && parameters.getDecisionRule() == DecisionRule.CALIBRATED) {
                log.warn("The calibrated rule takes no synthetic measurements, since they are no independent evidence");
            }
            Snapshots snapshots = Snapshots.of(network, variantId, readings, run, log);
            snapshots.<HifVerdict>map(model -> new HifAnalyzer(model, parameters.settings())::analyze, log,
                    verdict -> {
                        log.frame(verdict.time(), verdict.message(),
                                verdict.status() != Status.OK || !verdict.findings().isEmpty());
                        consumer.accept(verdict);
                    });
            return null;
        });
    }
}
