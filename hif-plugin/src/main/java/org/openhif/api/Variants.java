package org.openhif.api;

import com.powsybl.commons.PowsyblException;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.VariantManager;
import org.openhif.iidm.ReadPositions;
import org.openhif.model.InputException;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs a task on one variant of a network, and leaves the working variant as it found it. */
final class Variants {
    private Variants() {
    }

    static String working(Network network) {
        return network.getVariantManager().getWorkingVariantId();
    }

    static <R> R on(Network network, String variantId, Supplier<R> task) {
        VariantManager variants = network.getVariantManager();
        Optional<String> before = workingIfAny(network);
        variants.setWorkingVariant(variantId);
        try {
            return task.get();
        } finally {
            before.ifPresent(variants::setWorkingVariant);
        }
    }

    static void requireDistinct(List<Contingency> contingencies) {
        Set<String> ids = new HashSet<>();
        for (Contingency contingency : contingencies) {
            if (!ids.add(contingency.getId())) {
                throw new InputException("Contingency id '" + contingency.getId() + "' is used twice");
            }
        }
    }

    /** Runs on a passing copy of the variant, in which the contingency has happened. */
    static <R> R after(Network network, String variantId, Contingency contingency, Supplier<R> task) {
        if (!on(network, variantId, () -> contingency.getElements().stream()
                .allMatch(element -> new Contingency(contingency.getId(), element).isValid(network)))) {
            throw new InputException("Contingency '" + contingency.getId() + "' names equipment that the network "
                    + "lacks, among " + contingency.getElements().stream().map(element -> element.getId()).toList());
        }
        return changed(network, variantId, () -> contingency.toModification().apply(network), task);
    }

    /** Runs on the variant, or on a passing copy of it that has the positions which were read. */
    static <R> R asRead(Network network, String variantId, ReadPositions positions, Consumer<String> remarks,
                        Supplier<R> task) {
        return positions.isEmpty() ? on(network, variantId, task)
                : changed(network, variantId, () -> positions.apply(network, remarks), task);
    }

    private static <R> R changed(Network network, String variantId, Runnable change, Supplier<R> task) {
        String copy = "open-hif-" + UUID.randomUUID();
        network.getVariantManager().cloneVariant(variantId, copy);
        try {
            return on(network, copy, () -> {
                change.run();
                return task.get();
            });
        } finally {
            network.getVariantManager().removeVariant(copy);
        }
    }

    /** With multi-thread access, a thread has no working variant until it chooses one. */
    private static Optional<String> workingIfAny(Network network) {
        try {
            return Optional.of(working(network));
        } catch (PowsyblException e) {
            return Optional.empty();
        }
    }
}
