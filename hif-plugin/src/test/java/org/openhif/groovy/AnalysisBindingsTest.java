package org.openhif.groovy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.TwinFeeder;

class AnalysisBindingsTest {
    @TempDir
    Path folder;

    private Object evaluate(String script) throws IOException {
        TwinFeeder.save(folder);
        Files.writeString(folder.resolve("fault.csv"), TwinFeeder.csv(List.of(TwinFeeder.FAULTED.exact(0))));
        Binding binding = new Binding(new HashMap<>(Map.of("network", TwinFeeder.network(), "dir", folder,
                "switched", new TwinFeeder(true, 5).readings(), "healthy", TwinFeeder.HEALTHY.readings())));
        ServiceLoader.load(GroovyScriptExtension.class).forEach(extension -> extension.load(binding, Map.of()));
        return new GroovyShell(binding).evaluate(script);
    }

    @Test
    void filesAreNamedByStringsAndResultsReadAsProperties() throws IOException {
        assertEquals(List.of("B", "B", true, "OK"), evaluate("""
                import org.openhif.api.*
                def faulted = Readings.read("$dir/meters.csv").withFrames("$dir/fault.csv")
                def result = hifAnalysis(network, faulted, beta: 4)
                result.write("$dir/result.json")
                hifReport(network, faulted, result).withInputs('twin.xiidm').write("$dir/report.html")
                [result.findings[0].suspects[0], HifAnalysisResult.read("$dir/result.json").findings[0].suspects[0],
                 result.allJudged, stateEstimation(network, "$dir/meters.csv").last.status.name()]
                """));
        assertThat(Files.readString(folder.resolve("report.html"))).contains("Act now", "Voltage profile",
                "from twin.xiidm, " + folder + "/meters.csv, " + folder + "/fault.csv.");
    }

    @Test
    void aTableThatWasNotChosenIsNoEmptyProperty() throws IOException {
        String estimate = "stateEstimation(network, healthy, tables: ['voltages']).last";

        assertEquals(9, evaluate(estimate + ".buses.size()"));
        assertThatThrownBy(() -> evaluate(estimate + ".flows")).hasMessageContaining("FLOWS was not computed");
    }

    @Test
    void contingenciesAreJudgedAndMapped() throws IOException {
        assertEquals(List.of(List.of(), "B", "B", 1), evaluate("""
                def twin = com.powsybl.contingency.Contingency.line('AB2')
                def result = hifAnalysis(network, healthy, [(twin): switched])
                def byId = hifAnalysis(network, healthy, [twin], [AB2: switched])
                [result.findings, result.after('AB2').findings[0].suspects[0],
                 byId.after('AB2').findings[0].suspects[0],
                 hifDetectability(network, "$dir/meters.csv", contingencies: [twin]).contingencies.size()]
                """));
    }

    @Test
    void aMonitorTakesSimulatedFramesAndItsReplayHasAReport() throws IOException {
        assertEquals(List.of("B", true), evaluate("""
                def meters = "$dir/meters.csv"
                def frames = hifSimulation(network, meters, duration: 12, frameRate: 20,
                        faults: [[element: 'B', phase: 'A', start: 11, current: 5, arc: false]])
                def monitor = hifMonitor(network, meters) { }
                frames.each { monitor.push(it) }
                monitor.push(12, readings(meters).plan.measurements()[0].id(), 0.5)
                [monitor.openAlarms[0].finding.suspects[0],
                 hifReport(network, readings(meters, frames)).html().contains('Act now')]
                """));
    }
}
