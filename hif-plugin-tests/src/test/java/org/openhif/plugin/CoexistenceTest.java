package org.openhif.plugin;

import com.powsybl.commons.json.JsonUtil;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.test.EurostagTutorialExample1Factory;
import com.powsybl.iidm.serde.NetworkSerDe;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.loadflow.json.JsonLoadFlowParameters;
import com.powsybl.loadflow.json.LoadFlowResultJsonModule;
import com.powsybl.security.SecurityAnalysis;
import com.powsybl.security.json.SecurityAnalysisResultSerializer;
import org.junit.jupiter.api.Test;
import org.openhif.api.HifAnalysis;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** A user's own study gives the same bytes with the plugin on the class path and without it. */
class CoexistenceTest {
    /** Import, load flow, security analysis and export, each by its default provider. */
    public static final class Study {
        public static void main(String[] arguments) throws IOException {
            System.out.print(run());
            System.exit(0);
        }

        static String run() throws IOException {
            Network built = EurostagTutorialExample1Factory.createWithFixedCurrentLimits()
                    .setCaseDate(ZonedDateTime.parse("2026-01-01T00:00:00Z"));
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            NetworkSerDe.write(built, file);
            Network network = Network.read("case.xiidm", new ByteArrayInputStream(file.toByteArray()));

            ByteArrayOutputStream out = new ByteArrayOutputStream();
            JsonLoadFlowParameters.write(LoadFlowParameters.load(), out);
            out.write(JsonUtil.createObjectMapper().registerModule(new LoadFlowResultJsonModule())
                    .writeValueAsBytes(LoadFlow.run(network)));
            SecurityAnalysisResultSerializer.write(
                    SecurityAnalysis.run(network, List.of(Contingency.line("NHV1_NHV2_1"))).getResult(),
                    new OutputStreamWriter(out, StandardCharsets.UTF_8));
            NetworkSerDe.write(network, out);
            return out.toString(StandardCharsets.UTF_8);
        }
    }

    @Test
    void thePluginChangesNoLoadFlowOrSecurityAnalysis() throws IOException, URISyntaxException {
        List<String> others = new ArrayList<>(List.of(Jvm.CLASS_PATH.split(File.pathSeparator)));
        assertTrue(others.remove(
                Path.of(HifAnalysis.class.getProtectionDomain().getCodeSource().getLocation().toURI()).toString()));
        Process without = Jvm.of(String.join(File.pathSeparator, others), Study.class).redirectErrorStream(false)
                .redirectError(ProcessBuilder.Redirect.INHERIT).start();

        assertThat(Study.run()).contains("CONVERGED", "\"limitType\" : \"CURRENT\"").isEqualTo(Jvm.output(without));
    }
}
