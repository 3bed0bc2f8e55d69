package org.openhif.api;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import org.openhif.diagnosis.StatusSearch;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.Statuses;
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
            EstimatorSettings settings = parameters.settings();
            RunLog log = new RunLog("openhif.stateEstimation", network, readings, run);
            Snapshots snapshots = Snapshots.of(network, variantId, readings, run, log);
            AtomicReference<StateEstimate> last = new AtomicReference<>();
            CorrectedNetworks networks = new CorrectedNetworks(network, variantId, readings.positions(),
                    snapshots.plan());
            snapshots.<StateEstimate>map(model -> new StatusSearch(model, settings, networks)::estimate,
                    log, estimate -> {
                        log.frame(estimate.time(), estimate.message(), estimate.status() != Status.OK
                                || !estimate.badData().isEmpty() || !estimate.statusErrors().isEmpty());
                        last.set(estimate);
                        consumer.accept(estimate);
                    });
            StateEstimate state = last.get();
            if (parameters.isWriteState() && state != null && state.status() != Status.NOT_CONVERGED) {
                Variants.on(network, variantId, () -> {
                    readings.positions().apply(network, remark -> { });
                    Statuses.apply(network, state.statusErrors());
                    WriteBack.apply(network,
                            NetworkModel.of(network, snapshots.plan()).following(snapshots.lastFrame()), state);
                    return network;
                });
            }
            return null;
        });
    }
}
