package org.openhif.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.openhif.api.TwinFeeder;
import org.openhif.io.csv.CsvLine;
import org.openhif.model.Frame;

/** The command hif-monitor on standard input that stays open, and what it serves meanwhile. */
@Timeout(120)
@Isolated("it replaces standard input")
class LiveMonitorTest {
    private static final String FEEDER = "N \"1\" \\ & <b>";

    @TempDir
    Path folder;
    private final InputStream standardInput = System.in;
    private final PipedOutputStream input = new PipedOutputStream();
    private final HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    private FutureTask<Itools> run;
    private int port;
    private long sent;

    private void start(Object... options) throws IOException {
        System.setIn(new PipedInputStream(input, 1 << 22));
        try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<Object> twin = TwinFeeder.save(folder);
        run = new FutureTask<>(() -> Itools.run("hif-monitor", twin, "--http", port, List.of(options)));
        Thread.ofPlatform().daemon().start(run);
    }

    @AfterEach
    void end() throws IOException, InterruptedException, ExecutionException {
        input.close();
        run.get();
        System.setIn(standardInput);
        client.close();
    }

    private void send(List<Frame> frames) throws IOException, InterruptedException {
        String table = TwinFeeder.csv(frames);
        input.write(table.substring(sent == 0 ? 0 : table.indexOf('\n') + 1).getBytes(StandardCharsets.UTF_8));
        input.flush();
        sent += frames.size();
        await("status.json", "\"frames\":" + sent + ",");
    }

    private HttpResponse<String> ask(String method, String path) throws IOException, InterruptedException {
        return client.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/" + path))
                .method(method, HttpRequest.BodyPublishers.noBody()).build(), HttpResponse.BodyHandlers.ofString());
    }

    private void await(String path, String text) throws IOException, InterruptedException {
        while (!run.isDone()) {
            try {
                if (ask("GET", path).body().contains(text)) {
                    return;
                }
            } catch (ConnectException e) {
                // It is not listening yet.
            }
            Thread.sleep(20);
        }
    }

    @Test
    void theLogTheReportAndTheHealthCheckSayThatDataHaveStopped() throws IOException, InterruptedException {
        Path log = folder.resolve("log.jsonl");
        Path report = folder.resolve("report.html");
        start("--frames-file", "-", "--output-file", log, "--report-file", report);
        send(TwinFeeder.HEALTHY.frames(0, 1));
        assertEquals(503, ask("GET", "health").statusCode());
        send(TwinFeeder.HEALTHY.frames(1, 11));
        assertEquals(200, ask("GET", "health").statusCode());

        await("health", "no data for");
        assertEquals(503, ask("GET", "health").statusCode());
        assertEquals(503, ask("GET", "health?blind-places=1000").statusCode());
        while (Files.notExists(report) || !Files.readString(report).contains("The monitor is blind")) {
            Thread.sleep(20);
        }
        assertEquals("BLIND", Itools.records(Files.readString(log)).getLast().get("kind").asText());
    }

    @Test
    void itServesAnAlarmBesideAFailedFeederAndAStuckClient()
            throws IOException, InterruptedException, ExecutionException {
        start("--output-file", folder.resolve("log.csv"), "--feeders-file", Files.writeString(
                folder.resolve("feeders.csv"), "feeder,frames-file\n" + CsvLine.of(List.of(FEEDER, "-")) + "S,no.csv"));
        send(TwinFeeder.HEALTHY.frames(0, 11));
        try (Socket stuck = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stuck.getOutputStream().write("GET / HT".getBytes(StandardCharsets.US_ASCII));
            send(TwinFeeder.FAULTED.frames(11, 12));
        }

        String own = "?feeder=" + URLEncoder.encode(FEEDER, StandardCharsets.UTF_8);
        JsonNode feeder = Itools.records(ask("GET", "status.json" + own).body()).getFirst().at("/feeders/0");
        assertEquals(FEEDER, feeder.get("feeder").asText());
        assertEquals("B", feeder.at("/alarms/0/suspects/0").asText());
        assertEquals(240, feeder.at("/sources/0/counts/rows used").asInt());
        assertThat(ask("GET", "health?feeder=S").body()).startsWith("BLIND S").contains("no.csv");
        assertThat(ask("GET", "").body()).contains("&#60;b&#62;").doesNotContain(FEEDER);
        String metrics = ask("GET", "metrics").body();
        assertThat(metrics).contains("hif_watched_places{feeder=\"S\"} 0.0",
                "hif_open_alarms{feeder=\"N \\\"1\\\" \\\\ & <b>\",kind=\"HIGH_IMPEDANCE_FAULT\"} 1.0");
        assertThat(Pattern.compile("hif_\\w+").matcher(Files.readString(Itools.EXAMPLES.resolve("service/alerts.yml")))
                .results()).isNotEmpty().allMatch(name -> metrics.contains("\n" + name.group() + "{"));
        assertEquals(405, ask("POST", "").statusCode());
        assertEquals(404, ask("GET", "health?feeder=W").statusCode());

        input.close();
        assertEquals(3, run.get().status());
        assertThat(run.get().err()).containsSubsequence("Alarm 1 RAISED", "its input has ended", "error: ", "no.csv");
    }

    /** The rows' clock leaps past the event, which would have made the monitor warm up again. */
    @Test
    void aWrongClockAppliesNoFutureEvent() throws IOException, InterruptedException, ExecutionException {
        start("--frames-file", "-", "--events-file",
                Files.writeString(folder.resolve("events.csv"), "time,element,action\n100,AB2,OPEN\n"));
        send(TwinFeeder.HEALTHY.frames(0, 11));
        send(TwinFeeder.FAULTED.frames(11, 12).stream().map(frame -> new Frame(frame.time() + 6e8, frame.values()))
                .toList());
        input.close();

        assertThat(run.get().out()).containsOnlyOnce("Warming up").contains("High-impedance fault");
        assertThat(run.get().err()).contains("the events wait for the true time");
    }
}
