package org.openhif.tools;

import com.google.common.base.Splitter;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;
import org.openhif.report.FeederStatus;
import org.openhif.report.LivePage;

/** Shows running monitors over HTTP, and changes nothing. Each request has a thread of its own. */
final class StatusServer implements AutoCloseable {
    static final Option OPTION = CommonOptions.valued("http", "[HOST:]PORT",
            "serve a live page, JSON, a health check and Prometheus metrics (default host: 127.0.0.1)");

    /** The JDK's server takes these from system properties, and has no limits without them. */
    private static final Map<String, String> LIMITS = Map.of("jdk.httpserver.maxConnections", "256",
            "sun.net.httpserver.maxReqTime", "10", "sun.net.httpserver.maxRspTime", "60");
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)(localhost|[\\d.]+|\\[[\\da-f:.]+])(:\\d+)?");
    private static final String POLICY = LivePage.policy();

    private final HttpServer server;
    private final InetSocketAddress address;
    private final List<FeederBoard> boards;
    private final ExecutorService threads = Executors.newCachedThreadPool(Thread.ofPlatform().daemon().factory());
    /** However many clients ask, they get one core. It is not held while an answer is sent. */
    private final Lock rendering = new ReentrantLock(true);

    record Answer(int status, String type, byte[] body) {
        static Answer of(int status, String type, String body) {
            return new Answer(status, type + "; charset=utf-8", body.getBytes(StandardCharsets.UTF_8));
        }

        static Answer text(int status, String line) {
            return of(status, "text/plain", line + "\n");
        }
    }

    private StatusServer(HttpServer server, InetSocketAddress address, List<FeederBoard> boards) {
        this.server = server;
        this.address = address;
        this.boards = boards;
    }

    /** Null if the option is not given. */
    static @Nullable StatusServer open(Arguments arguments, List<FeederBoard> boards) throws ParseException {
        InetSocketAddress address = arguments.parse(OPTION, "PORT or HOST:PORT", ServeOptions::address).orElse(null);
        if (address == null) {
            return null;
        }
        LIMITS.forEach(System.getProperties()::putIfAbsent);
        HttpServer server;
        try {
            server = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new InputException("Cannot serve on " + ServeOptions.authority(address, address.getPort()) + ": "
                    + (address.isUnresolved() ? "the host is unknown" : FileErrors.reason(e)), e);
        }
        StatusServer status = new StatusServer(server, address, boards);
        server.createContext("/", status::handle);
        server.setExecutor(status.threads);
        server.start();
        arguments.err().println("The live page is at http://"
                + ServeOptions.authority(address, server.getAddress().getPort()) + "/");
        return status;
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Answer answer = answer(exchange);
            Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Type", answer.type());
            headers.set("Cache-Control", "no-store");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Content-Security-Policy", POLICY);
            headers.set("Allow", "GET, HEAD");
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(answer.status(), -1);
            } else {
                exchange.sendResponseHeaders(answer.status(), answer.body().length);
                exchange.getResponseBody().write(answer.body());
            }
        }
    }

    private Answer answer(HttpExchange exchange) throws IOException {
        if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
            return Answer.text(405, "The monitor can only be read.");
        }
        if (!isOwnHost(exchange.getRequestHeaders().getFirst("Host"))) {
            return Answer.text(403, "On loopback, ask for localhost or for the address itself.");
        }
        Map<String, String> query = query(exchange.getRequestURI());
        List<FeederStatus> feeders = boards.stream().map(FeederBoard::read).toList();
        String name = query.get("feeder");
        List<FeederStatus> chosen = feeders.stream().filter(feeder -> name == null || feeder.name().equals(name))
                .toList();
        if (chosen.isEmpty()) {
            return Answer.text(404, "There is no such feeder.");
        }
        String path = exchange.getRequestURI().getPath();
        if (path.equals("/health")) {
            return health(chosen, query.getOrDefault("blind-places", "0"));
        }
        rendering.lock();
        try {
            return switch (path) {
                case "/" -> page(new LivePage(feeders, name == null ? null : chosen.getFirst()), query.get("drawn"));
                case "/status.json" -> Answer.of(200, "application/json", StatusJson.of(chosen));
                case "/metrics" -> metrics(chosen);
                default -> Answer.text(404, "There are /, /status.json, /health and /metrics.");
            };
        } catch (OutOfMemoryError e) {
            return Answer.text(503, HifTool.outOfMemory(e));
        } finally {
            rendering.unlock();
        }
    }

    /** A web page elsewhere can point its own host name at loopback, and would then be allowed to read the answers. */
    private boolean isOwnHost(@Nullable String host) {
        return host == null || !address.getAddress().isLoopbackAddress() || LOCAL_HOST.matcher(host).matches()
                || host.replaceFirst(":\\d+$", "").equalsIgnoreCase(address.getHostString());
    }

    private static Map<String, String> query(URI uri) {
        Map<String, String> query = new HashMap<>();
        for (String pair : Splitter.on('&').split(Objects.toString(uri.getRawQuery(), ""))) {
            int sign = pair.indexOf('=');
            if (sign > 0) {
                query.put(pair.substring(0, sign), URLDecoder.decode(pair.substring(sign + 1), StandardCharsets.UTF_8));
            }
        }
        return query;
    }

    private static Answer page(LivePage page, @Nullable String drawn) {
        return Answer.of(200, "text/html", drawn == null ? page.html() : page.parts(drawn));
    }

    private static Answer health(List<FeederStatus> feeders, String tolerated) {
        if (!tolerated.matches("\\d{1,9}")) {
            return Answer.text(400, "blind-places must be a whole number.");
        }
        boolean healthy = feeders.stream().allMatch(feeder -> feeder.isHealthy(Integer.parseInt(tolerated)));
        return Answer.text(healthy ? 200 : 503, feeders.stream()
                .map(feeder -> Table.plain(feeder.state() + " " + feeder.name() + ": " + feeder.message()))
                .collect(Collectors.joining("\n")));
    }

    private static Answer metrics(List<FeederStatus> feeders) throws IOException {
        try {
            return Metrics.of(feeders);
        } catch (LinkageError e) {
            return Answer.text(501, "Metrics need the jars of the Prometheus Java client beside the plugin.");
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
