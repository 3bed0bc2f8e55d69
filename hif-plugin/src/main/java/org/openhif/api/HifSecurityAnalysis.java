package org.openhif.api;

import com.powsybl.commons.PowsyblException;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.security.SecurityAnalysis;
import com.powsybl.security.SecurityAnalysisResult;
import com.powsybl.security.json.SecurityAnalysisResultDeserializer;
import com.powsybl.security.json.SecurityAnalysisResultSerializer;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** PowSyBl's security analysis, with a fault analysis of the same contingencies carried in its result. */
public final class HifSecurityAnalysis {
    /** PowSyBl reads the JSON of its earlier versions, whereas the constructors of a result change between them. */
    private static final String NOT_RUN = """
            {"version": "1.4", "preContingencyResult": {"status": "NO_CALCULATION",
             "limitViolationsResult": {"limitViolations": [], "actionsTaken": []},
             "networkResult": {"branchResults": [], "busResults": [], "threeWindingsTransformerResults": []}},
             "postContingencyResults": [], "operatorStrategyResults": []}""";

    private HifSecurityAnalysis() {
    }

    /**
     * Runs the default security analysis on the working variant, and attaches the faults to its result. Where there is
     * none or it fails, the warnings hear why, and the result has the status {@code NO_CALCULATION}.
     */
    public static SecurityAnalysisResult run(Network network, List<Contingency> contingencies,
                                             HifAnalysisResult faults, Consumer<String> warnings) {
        SecurityAnalysisResult security;
        try {
            security = SecurityAnalysis.run(network, contingencies).getResult();
        } catch (PowsyblException | CompletionException e) {
            warnings.accept("No limits were checked, since PowSyBl's security analysis did not run: "
                    + FileErrors.reason(e));
            security = SecurityAnalysisResultDeserializer.read(
                    new ByteArrayInputStream(NOT_RUN.getBytes(StandardCharsets.UTF_8)));
        }
        faults.attachTo(security);
        return security;
    }

    /** Writes PowSyBl's JSON. The file is replaced whole or not at all. */
    public static void write(SecurityAnalysisResult security, Path jsonFile) {
        StringWriter json = new StringWriter();
        try {
            SecurityAnalysisResultSerializer.write(security, json);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(jsonFile, e);
        }
        AtomicFile.writeString(jsonFile, json + "\n");
    }
}
