package org.openhif.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page of a running monitor as an operator meets it: loaded once, and left open. */
@Timeout(180)
class LivePageBrowserTest {
    private static final String BUS = "<u>B&2</u>";
    private static final String FEEDER = "<u>North</u> & Co";

    private final AtomicInteger amperes = new AtomicInteger();
    private final Random noise = new Random(1);
    private int frame;

    private void feed(RunningMonitor monitor) {
        try {
            Writer input = monitor.process().outputWriter(StandardCharsets.UTF_8);
            for (int n = 0; n < 5; n++) {
                input.write((frame == 0 ? ThreeBuses.header() : "") + ThreeBuses.row(
                        (double) frame++ / ThreeBuses.RATE, ThreeBuses.phasors(amperes.get(), noise)));
            }
            input.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean shows(Browser browser, String selector, String text) {
        return browser.texts(selector).stream().anyMatch(shown -> shown.contains(text));
    }

    private void feedUntil(RunningMonitor monitor, Browser browser, String selector, String text) {
        monitor.await(text, () -> {
            feed(monitor);
            return shows(browser, selector, text);
        });
    }

    @Test
    void followsTheMonitorAndSaysWhenItHasLostIt(@TempDir Path folder) throws IOException {
        List<Object> options = new ArrayList<>(ThreeBuses.save(folder, BUS));
        options.addAll(List.of("--feeders-file", Files.writeString(folder.resolve("feeders.csv"),
                "feeder,frames-file\n" + FEEDER + ",-\nSouth,missing.csv\n")));
        try (Browser browser = new Browser(); RunningMonitor monitor = new RunningMonitor(0, options)) {
            browser.driver.get(monitor.address());
            feedUntil(monitor, browser, "#feeders tbody tr:first-child", "Watching");
            assertThat(browser.texts("#verdict h1")).containsExactly("South: The monitor is blind");
            assertThat(browser.texts("#sight")).singleElement().asString().contains("missing.csv");

            amperes.set(5);
            feedUntil(monitor, browser, "#verdict h1", "High-impedance fault on phase A");
            browser.photograph("live-alarm");
            assertThat(browser.texts("#verdict h1")).singleElement().asString().startsWith(FEEDER);
            assertThat(browser.texts(".cards")).singleElement().asString().contains(BUS);
            assertThat(browser.texts("#view .mark.chosen")).isNotEmpty();
            assertThat(browser.texts("u")).isEmpty();
            assertThat(browser.texts("#sight tbody tr")).isNotEmpty();

            monitor.await("blindness", () -> shows(browser, "#verdict", "Blind everywhere: no data"));
            assertThat(browser.texts("#sources")).singleElement().asString().contains("standard input", "Down");
            assertThat(browser.texts("#lost")).isEmpty();

            amperes.set(0);
            feedUntil(monitor, browser, "#feeders", "just cleared");
            browser.driver.get(browser.driver.executeScript("return document.querySelector('#feeders a').href") + "");
            feedUntil(monitor, browser, "#cleared", BUS);
            assertThat(browser.complaints()).isEmpty();

            monitor.process().destroyForcibly();
            monitor.await("the loss", () -> shows(browser, "#lost", "No connection to the monitor"));
            browser.photograph("live-lost");
            assertThat(browser.driver.getTitle()).startsWith("No connection");
        }
    }
}
