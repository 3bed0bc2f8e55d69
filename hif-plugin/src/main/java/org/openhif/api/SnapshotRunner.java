package org.openhif.api;

import com.google.common.base.Throwables;
import com.powsybl.commons.Versionable;
import com.powsybl.iidm.network.Network;
import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs one provider. The methods without "Async" work on the caller's thread, throw an {@link InputException} as it
 * is, and end by a {@link CancellationException} when that thread is interrupted.
 *
 * @param <P> the parameters
 * @param <T> the record of one frame
 * @param <R> the result
 */
public abstract class SnapshotRunner<P, T, R> implements Versionable {
    private final SnapshotProvider<P, T> provider;
    private final Supplier<P> defaults;
    private final Function<List<T>, R> result;

    SnapshotRunner(SnapshotProvider<P, T> provider, Supplier<P> defaults, Function<List<T>, R> result) {
        this.provider = provider;
        this.defaults = defaults;
        this.result = result;
    }

    @Override
    public String getName() {
        return provider.getName();
    }

    @Override
    public String getVersion() {
        return provider.getVersion();
    }

    /** On the working variant, with the parameters of the platform configuration. */
    public R run(Network network, Readings readings) {
        return run(network, readings, defaults.get());
    }

    public R run(Network network, Readings readings, P parameters) {
        return run(network, Variants.working(network), readings, RunParameters.of(parameters));
    }

    public R run(Network network, String variantId, Readings readings, RunParameters<P> run) {
        return await(runAsync(network, variantId, readings, run.onThisThread()));
    }

    /** Hands each frame's record to the consumer, in order, and keeps none: for streams of any length. */
    public void stream(Network network, String variantId, Readings readings, RunParameters<P> run,
                       Consumer<? super T> consumer) {
        await(provider.run(network, variantId, readings, run.onThisThread(), consumer));
    }

    public CompletableFuture<R> runAsync(Network network, Readings readings) {
        return runAsync(network, readings, defaults.get());
    }

    public CompletableFuture<R> runAsync(Network network, Readings readings, P parameters) {
        return runAsync(network, Variants.working(network), readings, RunParameters.of(parameters));
    }

    /** {@code cancel(true)} on the future stops the run. */
    public CompletableFuture<R> runAsync(Network network, String variantId, Readings readings, RunParameters<P> run) {
        List<T> records = new ArrayList<>();
        return provider.run(network, variantId, readings, run, records::add).thenApply(done -> result.apply(records));
    }

    static <V> V await(CompletableFuture<V> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            future.cancel(true);
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted");
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNull(e.getCause());
            Throwables.throwIfUnchecked(cause);
            throw new IllegalStateException(cause);
        }
    }
}
