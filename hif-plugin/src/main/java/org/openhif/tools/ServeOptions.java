package org.openhif.tools;

import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.io.c37118.FrameServer;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.Scenario;

/** Serves a command's frames in real time, as a PMU stream. */
final class ServeOptions {
    static final Option SERVE = CommonOptions.valued("serve", "[HOST:]PORT", "serve the frames in real time as an "
            + "IEEE C37.118.2 stream over TCP, from when a client asks (default host: 127.0.0.1)");
    private static final Pattern ADDRESS = Pattern.compile("(?:(?:\\[([\\w:.%]+)]|([\\w.-]+)):)?(\\d{1,5})");

    private ServeOptions() {
    }

    /** Takes frames whose times count from zero, and holds each back until it is due. */
    static final class Stream implements AutoCloseable {
        private final FrameServer server;
        private long startSecond;
        private long startNanos;

        private Stream(FrameServer server) {
            this.server = server;
        }

        void send(Frame frame) {
            try {
                if (startSecond == 0) {
                    server.awaitClient();
                    Instant now = Instant.now();
                    startSecond = now.getEpochSecond() + 1; // PMUs count their frames from whole seconds
                    startNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(1) - now.getNano();
                }
                TimeUnit.NANOSECONDS.sleep(startNanos + Math.round(frame.time() * 1e9) - System.nanoTime());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new UncheckedIOException(new InterruptedIOException("Serving was interrupted"));
            }
            server.send(frame, startSecond);
        }

        @Override
        public void close() {
            server.close();
        }
    }

    /** Null if the option is not given. */
    static @Nullable Stream open(Arguments arguments, MeasurementsFile meters, Scenario scenario)
            throws ParseException {
        Optional<InetSocketAddress> address = arguments.parse(SERVE, "PORT or HOST:PORT", ServeOptions::address);
        if (address.isEmpty()) {
            return null;
        }
        FrameServer server = FrameServer.open(address.get(), meters, scenario.frameRate(), scenario.frequency());
        arguments.err().println("Serving on tcp://" + authority(address.get(), server.port())
                + "; the scenario starts when a client asks for data");
        return new Stream(server);
    }

    /** HOST:PORT as a URL has it. */
    static String authority(InetSocketAddress address, int port) {
        String host = address.getHostString();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    /** Reads [HOST:]PORT; the host is loopback unless it is named. */
    static InetSocketAddress address(String text) {
        Matcher form = ADDRESS.matcher(text);
        if (!form.matches()) {
            throw new IllegalArgumentException(text);
        }
        String host = form.group(1) != null ? form.group(1) : Objects.requireNonNullElse(form.group(2), "127.0.0.1");
        return new InetSocketAddress(host, Integer.parseInt(form.group(3)));
    }
}
