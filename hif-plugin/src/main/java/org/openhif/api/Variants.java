package org.openhif.api;

import com.powsybl.commons.PowsyblException;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.VariantManager;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.openhif.model.InputException;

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

    /** Runs on a passing copy of the variant, in which the contingency has happened. */
    static <R> R after(Network network, String variantId, Contingency contingency, Supplier<R> task) {
        if (!on(network, variantId, () -> contingency.getElements().stream()
                .allMatch(element -> new Contingency(contingency.getId(), element).isValid(network)))) {
            throw new InputException("Contingency '" + contingency.getId() + "' names equipment that the network "
                    + "lacks, among " + contingency.getElements().stream().map(element -> element.getId()).toList());
        }
        String copy = "open-hif-" + UUID.randomUUID();
        network.getVariantManager().cloneVariant(variantId, copy);
        try {
            return on(network, copy, () -> {
                contingency.toModification().apply(network);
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
