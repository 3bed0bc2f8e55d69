package org.openhif.api;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.estimation.StateEstimator;
import org.openhif.iidm.WriteBack;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** Three-phase weighted least squares, under the name "OpenHif". */
@AutoService(StateEstimationProvider.class)
public final class DefaultStateEstimationProvider implements StateEstimationProvider {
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
                                    RunParameters<StateEstimationParameters> run,
                                    Consumer<? super StateEstimate> consumer) {
        StateEstimationParameters parameters = run.getParameters();
        return run.async(() -> {
            RunLog log = new RunLog("openhif.stateEstimation", network, readings, run);
            Snapshots snapshots = Snapshots.of(network, variantId, readings, run, log);
            AtomicReference<StateEstimate> last = new AtomicReference<>();
            snapshots.<StateEstimate>map(
                    model -> new StateEstimator(model, parameters.settings(), BadDataSearch::new)::estimate, log,
                    estimate -> {
                        log.frame(estimate.time(), estimate.message(),
                                estimate.status() != Status.OK || !estimate.badData().isEmpty());
                        last.set(estimate);
                        consumer.accept(estimate);
                    });
            StateEstimate state = last.get();
            if (parameters.isWriteState() && state != null && state.status() != Status.NOT_CONVERGED) {
                Variants.on(network, variantId, () -> {
                    readings.positions().apply(network, remark -> { });
                    WriteBack.apply(network, snapshots.lastModel(), state);
                    return network;
                });
            }
            return null;
        });
    }
}
