package org.openhif.plugin;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.util.concurrent.Uninterruptibles;
import com.powsybl.tools.Main;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The command hif-monitor in a process of its own, with its HTTP server on a free port of loopback. */
final class RunningMonitor implements AutoCloseable {
    private static final String ANNOUNCEMENT = "The live page is at ";
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Process process;
    private final List<String> printed = new CopyOnWriteArrayList<>();
    private final String address;

    /** @param port 0 for any free one */
    RunningMonitor(int port, List<?> options) throws IOException {
        process = Jvm.of(Jvm.CLASS_PATH, Main.class, Stream.concat(Stream.of("hif-monitor", "--http", port),
                options.stream()).map(String::valueOf).toArray(String[]::new)).start();
        Thread.ofPlatform().daemon().start(this::listen);
        await("its address", () -> announcement().isPresent());
        address = announcement().orElseThrow().substring(ANNOUNCEMENT.length());
    }

    private void listen() {
        try {
            process.inputReader(StandardCharsets.UTF_8).lines().forEach(printed::add);
        } catch (UncheckedIOException e) {
            printed.add("(its output has ended)");
        }
    }

    private Optional<String> announcement() {
        return printed.stream().filter(line -> line.startsWith(ANNOUNCEMENT)).findFirst();
    }

    Process process() {
        return process;
    }

    /** It ends with a slash. */
    String address() {
        return address;
    }

    String printed() {
        return String.join("\n", printed);
    }

    JsonNode feeders() {
        try (InputStream in = URI.create(address + "status.json").toURL().openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return new ObjectMapper().readTree(in).get("feeders");
        } catch (IOException e) {
            throw new UncheckedIOException(printed(), e);
        }
    }

    void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertTrue(System.nanoTime() - start < PATIENCE.toNanos(),
                    () -> "Waited in vain for " + what + ". The monitor printed:\n" + printed());
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
        }
    }

    /** Kills it. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
