package org.openhif.plugin;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.tools.Main;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.csv.FramesWriter;
import org.openhif.model.Alarm;
import org.openhif.model.BusVoltage;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Observability;
import org.openhif.model.Phase;
import org.openhif.model.PhaseTest;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.report.Feeder;
import org.openhif.report.MonitorReport;
import org.openqa.selenium.By;
import org.openqa.selenium.print.PrintOptions;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

/** The reports as a reader meets them, in a real browser. */
@Timeout(300)
class ReportBrowserTest {
    private static final Path EXAMPLES = Jvm.ROOT.resolve("examples");
    private static final String CHOSEN = ".mark.chosen .dots";

    private static Browser browser;

    @TempDir
    Path folder;
    private Path network = EXAMPLES.resolve("ieee33.xiidm");
    private Path meters = EXAMPLES.resolve("meters.csv");

    @BeforeAll
    static void start() {
        browser = new Browser();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void theBrowserHadNoComplaint() {
        assertThat(browser.complaints()).isEmpty();
    }

    private void run(String command, Object... options) throws IOException, InterruptedException {
        Path page = folder.resolve(command + "-" + network.getFileName() + ".html");
        Process process = Jvm.of(Jvm.CLASS_PATH, Main.class, Stream.concat(Stream.of(command, "--case-file", network,
                "--measurements-file", meters, "--report-file", page), Stream.of(options)).map(String::valueOf)
                .toArray(String[]::new)).start();
        String output = Jvm.output(process);
        assertEquals(0, process.waitFor(), output);
        browser.open(page);
    }

    /** The scenario plants an arc at B20 and then a bad meter at B7. */
    @Test
    void choosingAnAlarmHighlightsItsPlace() throws IOException, InterruptedException {
        Path frames = folder.resolve("frames.csv");
        MeterPlan plan = Readings.read(meters).plan();
        try (OutputStream stream = Files.newOutputStream(frames)) {
            FramesWriter writer = new FramesWriter(stream, plan);
            HifSimulation.frames(Network.read(network), plan, HifSimulation.scenario(EXAMPLES.resolve("scenario.json")))
                    .forEach(writer::write);
            writer.flush();
        }
        run("hif-monitor", "--frames-file", frames);

        assertThat(browser.find("main > :first-child").getText()).contains("fault on phase A", "bus B20", "Patrol");
        assertThat(browser.texts(".chart .title")).map(title -> title.strip().replace(", logarithmic", ""))
                .containsExactly("Leading score standard deviations", "Phase A J_CME", "Phase B J_CME",
                        "Phase C J_CME", "Voltage per unit");
        assertThat(browser.texts("#evidence .note")).contains("alarm 1", "alarm 2");
        assertEquals("B20", browser.busAt(CHOSEN));

        browser.find(".cards button:nth-child(2)").sendKeys(" ");

        assertThat(browser.texts(".mark .name")).containsExactly("Bad reading");
        assertEquals("B7", browser.busAt(CHOSEN));
        assertNotEquals(browser.find("#mark0 .badge").getDomAttribute("d"),
                browser.find("#mark1 .badge").getDomAttribute("d"), "the shape must differ, not the colour alone");

        String pdf = new String(Base64.getDecoder().decode(browser.driver.print(new PrintOptions()).getContent()),
                StandardCharsets.ISO_8859_1);
        assertThat(pdf.split("/Type /Page\\b").length - 1).as("printed pages").isBetween(1, 3);
    }

    @Test
    void idsStayText() throws IOException, InterruptedException {
        String bus = "</text></svg><img src=x onerror=alert(1)>'&amp;{}é";
        String meter = "</td><script>alert(2)</script>";
        String name = "</title><b id=injected>";
        network = Files.writeString(folder.resolve("ids.xiidm"), Files.readString(network)
                .replace("\"B20\"", attribute(bus)).replace("\"ieee33\"", attribute(name)));
        meters = Files.writeString(folder.resolve("meters.csv"), Files.readString(meters).replace("P:20:A", meter));
        run("hif-analysis", "--frames-file", Files.writeString(folder.resolve("frames.csv"),
                Files.readString(EXAMPLES.resolve("fault-bus20.csv")).replace("P:20:A", meter)));

        assertThat(browser.find("h1").getText()).endsWith("bus " + bus);
        assertThat(browser.driver.getTitle()).contains(bus);
        assertThat(browser.find("header").getText()).contains(name);
        assertEquals(bus, browser.busAt(CHOSEN));
        assertEquals(meter, browser.find("#errors button").getText());
        assertEquals(1L, browser.driver.executeScript(
                "return document.querySelectorAll('script, img, #injected').length"));
    }

    private static String attribute(String text) {
        return '"' + text.replace("&", "&amp;").replace("<", "&lt;") + '"';
    }

    /** Without its own P meter on phase A, a fault at B18 is just more load. */
    @Test
    void theMapMarksABlindPlaceOnItsPhaseAndItsTableLeadsThere() throws IOException, InterruptedException {
        meters = Files.write(folder.resolve("meters.csv"),
                Files.readAllLines(meters).stream().filter(line -> !line.startsWith("P:18:A")).toList());
        run("hif-detectability");

        assertThat(browser.find("#verdict").getText()).contains("1 blind place", "at B18");
        assertEquals("B18", browser.busAt(".heat.shown .blind"));
        browser.find("[data-layer='2']").click();
        assertEquals("", browser.find(".heat.shown .blind").getDomAttribute("d"));

        assertThat(browser.texts("#places tbody tr")).hasSize(15);
        browser.find("#places input").sendKeys("b33");
        assertThat(browser.texts("#places tbody tr")).isNotEmpty().allMatch(row -> row.contains("B33"));
        browser.driver.findElement(By.xpath("//*[@id='places']//button[.='B33']")).click();
        assertEquals("B33", browser.busAt("#pointer"));
    }

    @Test
    void aStudyDrawsARateThatRisesWithTheCurrent() throws IOException, InterruptedException {
        run("hif-study", "--places", "B20:A", "--currents", "0.02,8", "--runs", 4, "--detectors", "CALIBRATED",
                "--healthy-frames", 2);

        assertThat(browser.find("h1").getText()).contains("calibrated rule found a fault of 8 A in 4 of 4 runs");
        assertEquals("B20", browser.busAt(CHOSEN));
        assertEquals(true, browser.driver.executeScript("""
                const line = document.querySelector("#rates .chart > svg > .line:not(.interval)");
                const [start, end] = [line.getPointAtLength(0), line.getPointAtLength(line.getTotalLength())];
                const rows = [...document.querySelectorAll("#rates .grid path")].map(path => path.getBBox())
                    .filter(box => box.height === 0).map(box => box.y);
                return start.x < end.x && start.y === Math.max(...rows) && end.y === Math.min(...rows);"""));
    }

    @Test
    void threeThousandBusesAndAnHourOfFramesStayUsable() throws IOException {
        Network large = tree(3000);
        MonitorReport report = anHour(
                new Feeder(large, NetworkModel.of(large, new MeterPlan(List.of())).grid(), List.of()));
        Path page = Files.writeString(folder.resolve("large.html"), report.html());
        browser.open(page);

        assertThat(Files.size(page)).isLessThan(3_000_000);
        assertThat(browser.texts("#view > .names text")).as("names that would hide the network").isEmpty();
        assertThat(browser.texts("#close-up .note")).contains("alarm 1");

        browser.find(".cards button").click();

        assertEquals("B2345", browser.busAt(CHOSEN));
    }

    /** One alarm at B2345, in the middle. */
    private static MonitorReport anHour(Feeder feeder) {
        MonitorReport report = new MonitorReport(feeder);
        StateEstimate estimate = new StateEstimate(0, Status.OK, "", 1, null, null, IntStream.range(0, 9000)
                .mapToObj(k -> new BusVoltage("B" + k / 3, Phase.ALL.get(k % 3), 5.8 - k * 3e-5, 0, 0, 0)).toList(),
                List.of(), List.of(), List.of(), new Observability(List.of(), List.of(), List.of(), List.of(), 3),
                Map.of());
        Random random = new Random(1);
        for (int n = 0; n < 60 * 3600; n++) {
            if (n == 60 * 1800) {
                report.onAlarm(new Alarm(1, 1800, Alarm.Event.RAISED, 1799.9, new Finding(
                        FindingKind.HIGH_IMPEDANCE_FAULT, Phase.B, List.of("B2345"), List.of("L2345"), null, 20,
                        List.of(), "")));
            }
            report.add(n / 60.0, new MonitorTrace(n / 60.0, (n < 60 * 1800 ? 3 : 20) + random.nextDouble(), 7,
                    Phase.ALL.stream().map(phase -> new PhaseTest(phase, random.nextGaussian(200, 20), 229, 195))
                            .toList()), feeder, () -> estimate);
        }
        return report;
    }

    private static Network tree(int buses) {
        Network tree = Network.create("tree", "test");
        Random random = new Random(1);
        for (int bus = 0; bus < buses; bus++) {
            tree.newVoltageLevel().setId("VL" + bus).setNominalV(10).setTopologyKind(TopologyKind.BUS_BREAKER).add()
                    .getBusBreakerView().newBus().setId("B" + bus).add();
            if (bus > 0) {
                tree.newLine().setId("L" + bus).setBus1("B" + (bus % 12 == 0 ? random.nextInt(bus) : bus - 1))
                        .setBus2("B" + bus).setR(0.1).setX(0.1).add();
            }
        }
        tree.getVoltageLevel("VL0").newGenerator().setId("G").setBus("B0").setMinP(0).setMaxP(1).setTargetP(0)
                .setTargetV(10).setVoltageRegulatorOn(true).add();
        return tree;
    }
}
