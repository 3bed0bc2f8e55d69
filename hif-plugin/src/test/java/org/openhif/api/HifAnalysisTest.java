package org.openhif.api;

import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.security.SecurityAnalysisResult;
import com.powsybl.security.json.SecurityAnalysisResultDeserializer;
import com.powsybl.security.json.SecurityAnalysisResultSerializer;
import org.junit.jupiter.api.Test;
import org.openhif.api.HifAnalysis.ContingencyReadings;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Phase;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

class HifAnalysisTest {
    private final Network network = TwinFeeder.network();

    private HifAnalysisResult withContingencies(ContingencyReadings... contingencies) {
        return HifAnalysis.run(network, TwinFeeder.HEALTHY.readings(), List.of(contingencies),
                new HifAnalysisParameters());
    }

    private static ContingencyReadings withoutTwin(String id, double amperes) {
        return new ContingencyReadings(Contingency.builder(id).addLine("AB2").build(),
                new TwinFeeder(true, amperes).readings());
    }

    @Test
    void listsAPlantedFaultAndTheBranchesToPatrol() {
        HifAnalysisResult result = HifAnalysis.run(network, TwinFeeder.FAULTED.readings());

        Finding finding = result.findings().getFirst();
        assertEquals(FindingKind.HIGH_IMPEDANCE_FAULT, finding.kind());
        assertEquals(Phase.A, finding.phase());
        assertEquals("B", finding.suspects().getFirst());
        assertEquals(5, finding.current(), 0.1);
        assertThat(result.suspiciousBranches()).containsExactlyInAnyOrder("AB1", "AB2");
        assertTrue(result.allJudged());
    }

    @Test
    void aFrameWithoutReadingsIsNotJudged() {
        HifAnalysisResult result = HifAnalysis.run(network,
                Readings.of(TwinFeeder.PLAN).withFrames(List.of(TwinFeeder.PLAN.frame(0, Map.of()))));

        assertThat(result.findings()).isEmpty();
        assertFalse(result.allJudged());
    }

    @Test
    void judgesEachContingencyOnItsOwnTopologyAndReadings() {
        HifAnalysisResult result = withContingencies(withoutTwin("quiet", 0), withoutTwin("arcing", 5));

        assertThat(result.findings()).isEmpty();
        assertThat(result.after("quiet").findings()).isEmpty();
        assertEquals("B", result.after("arcing").findings().getFirst().suspects().getFirst());
        assertThat(HifAnalysis.run(network, TwinFeeder.SWITCHED.readings()).findings()).isNotEmpty();
        assertTrue(network.getLine("AB2").getTerminal1().isConnected());
        assertThat(network.getVariantManager().getVariantIds()).hasSize(1);
    }

    @Test
    void refusesAnUnknownOrRepeatedContingency() {
        ContingencyReadings unknown = new ContingencyReadings(
                Contingency.builder("typo").addLine("X9").addLine("AB2").build(), TwinFeeder.HEALTHY.readings());

        assertThatThrownBy(() -> withContingencies(unknown)).hasMessageContainingAll("'typo'", "X9");
        assertThatThrownBy(() -> withContingencies(withoutTwin("n-1", 0), withoutTwin("n-1", 5)))
                .hasMessage("Contingency id 'n-1' is used twice");
    }

    @Test
    void survivesTheJsonOfASecurityAnalysis() throws IOException {
        HifAnalysisResult result = withContingencies(withoutTwin("arcing", 5));
        SecurityAnalysisResult security = SecurityAnalysisResult.empty();
        assertEquals(Optional.empty(), HifAnalysisResult.attachedTo(security));
        result.attachTo(security);

        StringWriter json = new StringWriter();
        SecurityAnalysisResultSerializer.write(security, json);
        SecurityAnalysisResult read = SecurityAnalysisResultDeserializer.read(
                new ByteArrayInputStream(json.toString().getBytes(StandardCharsets.UTF_8)));

        assertEquals(Optional.of(result), HifAnalysisResult.attachedTo(read));
    }
}
