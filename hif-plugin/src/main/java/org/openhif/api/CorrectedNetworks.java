package org.openhif.api;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.powsybl.iidm.network.Network;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.openhif.diagnosis.StatusSearch;
import org.openhif.estimation.PreparedModel;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.ReadPositions;
import org.openhif.iidm.Statuses;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.StatusError;

/** The models of a network with other statuses. It only reads the network, and only once a frame has errors. */
final class CorrectedNetworks implements StatusSearch.Networks {
    private static final int CACHED = 16;

    private final Network network;
    private final String variantId;
    private final ReadPositions positions;
    private final MeterPlan plan;
    private final Supplier<Map<String, List<StatusError>>> alternatives;
    private final Cache<List<StatusError>, Optional<NetworkModel>> models = CacheBuilder.newBuilder()
            .maximumSize(CACHED).build();
    private final Cache<NetworkModel, PreparedModel> prepared = CacheBuilder.newBuilder().concurrencyLevel(1)
            .maximumWeight(StatusSearch.CACHED_ROWS)
            .weigher((NetworkModel unused, PreparedModel model) -> model.model().rows().size()).build();

    CorrectedNetworks(Network network, String variantId, ReadPositions positions, MeterPlan plan) {
        this.network = network;
        this.variantId = variantId;
        this.positions = positions;
        this.plan = plan;
        alternatives = Suppliers.memoize(() -> read(() -> Statuses.alternatives(network)));
    }

    private synchronized <R> R read(Supplier<R> task) {
        return Variants.asRead(network, variantId, positions, remark -> { }, task);
    }

    @Override
    public Map<String, List<StatusError>> alternatives() {
        return alternatives.get();
    }

    @Override
    public Optional<PreparedModel> with(List<StatusError> corrections, Frame frame) {
        return models.asMap().computeIfAbsent(corrections,
                        key -> unlessRefused(() -> read(() -> NetworkModel.of(network, plan, key))))
                .map(model -> model.following(frame)).flatMap(model -> unlessRefused(() ->
                        prepared.asMap().computeIfAbsent(model, key -> PreparedModel.of(key.grid(), key.meters()))));
    }

    /** A supposed status may earth a live bus, say. That is no fault of the input. */
    private static <R> Optional<R> unlessRefused(Supplier<R> task) {
        try {
            return Optional.of(task.get());
        } catch (InputException e) {
            return Optional.empty();
        }
    }
}
