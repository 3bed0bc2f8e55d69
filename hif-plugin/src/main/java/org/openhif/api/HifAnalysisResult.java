package org.openhif.api;

import com.powsybl.security.SecurityAnalysisResult;
import org.openhif.io.json.Json;
import org.openhif.model.Finding;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;
import org.openhif.model.Status;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The result of a {@link HifAnalysis}.
 *
 * @param verdicts        one for each frame, in their order
 * @param postContingency the verdicts after each contingency, by its id
 */
public record HifAnalysisResult(List<HifVerdict> verdicts, Map<String, List<HifVerdict>> postContingency) {
    static final String VERSION = "1.0";

    public HifAnalysisResult {
        verdicts = List.copyOf(Objects.requireNonNull(verdicts, "the field 'verdicts' is missing"));
        postContingency = postContingency == null ? Map.of()
                : Collections.unmodifiableMap(new LinkedHashMap<>(postContingency));
    }

    /** Reads what {@link #write} or {@code itools hif-analysis --output-format JSON} wrote. */
    public static HifAnalysisResult read(Path jsonFile) {
        return Json.read(jsonFile, VERSION, HifAnalysisResult.class);
    }

    public void write(Path jsonFile) {
        Json.write(jsonFile, VERSION, this);
    }

    /** The result that was attached to a security analysis's, if any. */
    public static Optional<HifAnalysisResult> attachedTo(SecurityAnalysisResult securityAnalysis) {
        HifAnalysisExtension extension = securityAnalysis.getExtension(HifAnalysisExtension.class);
        return Optional.ofNullable(extension).map(HifAnalysisExtension::getResult);
    }

    /** Attaches this to a security analysis's result, whose JSON then carries it. */
    public void attachTo(SecurityAnalysisResult securityAnalysis) {
        securityAnalysis.addExtension(HifAnalysisExtension.class, new HifAnalysisExtension(this));
    }

    /** Whether there are frames and each was judged whole. Only then does "no finding" mean "no fault". */
    public boolean allJudged() {
        return !verdicts.isEmpty() && verdicts.stream().allMatch(verdict -> verdict.status() == Status.OK);
    }

    /** The findings of all frames before any contingency. */
    public List<Finding> findings() {
        return verdicts.stream().flatMap(verdict -> verdict.findings().stream()).toList();
    }

    /** The branches that those findings name, each once. */
    public List<String> suspiciousBranches() {
        return findings().stream().flatMap(finding -> finding.suspiciousBranches().stream()).distinct().toList();
    }

    /** The verdicts after one contingency, as a result of their own. */
    public HifAnalysisResult after(String contingencyId) {
        List<HifVerdict> after = postContingency.get(contingencyId);
        if (after == null) {
            throw new InputException("No contingency '" + contingencyId + "' among " + postContingency.keySet());
        }
        return new HifAnalysisResult(after, Map.of());
    }
}
