package org.openhif.api;

import com.powsybl.commons.Versionable;
import com.powsybl.commons.config.PlatformConfigNamedProvider;
import com.powsybl.iidm.network.Network;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * A computation that gives one record for each frame.
 *
 * @param <P> its parameters
 * @param <T> its record
 */
public interface SnapshotProvider<P, T> extends Versionable, PlatformConfigNamedProvider {
    /**
     * Starts the run, as by {@link RunParameters#async}. The consumer gets the records one at a time, in the order of
     * the frames. The future ends after the last one; {@code cancel(true)} stops the run.
     */
    CompletableFuture<?> run(Network network, String variantId, Readings readings, RunParameters<P> run,
                             Consumer<? super T> consumer);
}
