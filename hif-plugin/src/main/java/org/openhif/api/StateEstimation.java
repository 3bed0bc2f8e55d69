package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.config.PlatformConfigNamedProvider;
import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.model.StateEstimate;

import java.util.concurrent.CompletableFuture;

/**
 * Estimates a network's voltages and flows from readings, phase by phase.
 *
 * <pre>{@code
 * StateEstimate estimate = StateEstimation.run(network, Readings.of(network)).last();
 * }</pre>
 */
public final class StateEstimation {
    private StateEstimation() {
    }

    /** Runs one provider of state estimation. */
    public static final class Runner
            extends SnapshotRunner<StateEstimationParameters, StateEstimate, StateEstimationResult> {
        public Runner(StateEstimationProvider provider) {
            super(provider, StateEstimationParameters::load, StateEstimationResult::new);
        }
    }

    /** The provider that {@code default-impl-name} of module {@code state-estimation} names, or the only one. */
    public static Runner find() {
        return find(null);
    }

    public static Runner find(@Nullable String name) {
        return new Runner(PlatformConfigNamedProvider.Finder.find(name, "state-estimation",
                StateEstimationProvider.class, PlatformConfig.defaultConfig()));
    }

    public static StateEstimationResult run(Network network, Readings readings) {
        return find().run(network, readings);
    }

    public static StateEstimationResult run(Network network, Readings readings, StateEstimationParameters parameters) {
        return find().run(network, readings, parameters);
    }

    public static CompletableFuture<StateEstimationResult> runAsync(Network network, Readings readings,
                                                                    StateEstimationParameters parameters) {
        return find().runAsync(network, readings, parameters);
    }
}
