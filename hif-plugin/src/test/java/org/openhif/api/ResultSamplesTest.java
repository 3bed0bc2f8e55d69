package org.openhif.api;

import com.powsybl.security.json.SecurityAnalysisResultDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.model.BadData;
import org.openhif.model.BusVoltage;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;
import org.openhif.model.Magnitude;
import org.openhif.model.Observability;
import org.openhif.model.Origin;
import org.openhif.model.ParameterSuspect;
import org.openhif.model.Phase;
import org.openhif.model.PhaseTest;
import org.openhif.model.Place;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.TerminalFlow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

/** Files of version 1.0, which every later release must read. */
class ResultSamplesTest {
    private static final String ANALYSIS = """
            {"version": "1.0", "verdicts": [], "postContingency": {"n-1": [{
              "time": 0.5, "status": "OK", "rule": "CALIBRATED", "message": "Fault.",
              "phases": [{"phase": "A", "jCme": 250.7, "threshold": 228.6, "degreesOfFreedom": 195}],
              "suspectMeasurements": [{"id": "P", "origin": "METER", "value": 1, "estimate": 2, "stdDev": 0.1,
                                       "innovationIndex": 1.6, "cme": -1.2, "normalizedCme": -12}],
              "findings": [{"kind": "HIGH_IMPEDANCE_FAULT", "phase": "A", "suspects": ["B20"],
                            "suspiciousBranches": ["L"], "size": {"value": 4, "low": 3, "high": 5, "unit": "A"},
                            "score": 12, "lookAlikes": ["P"], "description": "Fault.", "current": 4}],
              "blindPlaces": [{"element": "B1"}], "syntheticMeasurements": [], "leadingScore": 12,
              "scoreThreshold": null}]}}
            """;
    private static final HifAnalysisResult RESULT = new HifAnalysisResult(List.of(), Map.of("n-1", List.of(
            new HifVerdict(0.5, Status.OK, DecisionRule.CALIBRATED, "Fault.",
                    List.of(new PhaseTest(Phase.A, 250.7, 228.6, 195)),
                    List.of(new Residual("P", Origin.METER, 1, 2, 0.1, 1.6, -1.2, -12)),
                    List.of(new Finding(FindingKind.HIGH_IMPEDANCE_FAULT, Phase.A, List.of("B20"), List.of("L"),
                            new Magnitude(4, 3, 5, "A"), 12, List.of("P"), "Fault.")),
                    List.of(new Place("B1", null)), List.of(), 12, Double.NaN))));

    @TempDir
    Path folder;

    @Test
    void analysis() throws IOException {
        assertEquals(RESULT, HifAnalysisResult.read(Files.writeString(folder.resolve("sample.json"), ANALYSIS)));
    }

    @Test
    void securityAnalysisExtension() throws IOException {
        Path file = Files.writeString(folder.resolve("sample.json"), """
                {"version": "1.0", "preContingencyResult": {"computationOk": true, "limitViolations": []},
                 "extensions": {"hifAnalysis": %s}, "postContingencyResults": []}
                """.formatted(ANALYSIS));

        assertEquals(Optional.of(RESULT), HifAnalysisResult.attachedTo(SecurityAnalysisResultDeserializer.read(file)));
    }

    @Test
    void stateEstimationOfVoltagesOnly() throws IOException {
        StateEstimate estimate = StateEstimationResult.read(Files.writeString(folder.resolve("sample.json"), """
                {"version": "1.0", "estimates": [{"time": 0, "status": "OK", "message": "Estimated.", "iterations": 3,
                  "buses": [{"id": "B", "phase": "C", "v": 5.5, "angle": 118}], "badData": [],
                  "observability": {"unobservable": [], "deEnergized": [], "criticalMeasurements": [],
                                    "criticalSets": [], "redundancy": 1.8},
                  "omitted": ["FLOWS", "DEVIATIONS", "RESIDUALS", "VULNERABILITY"]}]}
                """)).last();

        assertEquals(List.of(new BusVoltage("B", Phase.C, 5.5, 118, Double.NaN, Double.NaN)), estimate.buses());
        assertThrows(InputException.class, estimate::flows);
    }

    @Test
    void stateEstimation() throws IOException {
        StateEstimate estimate = StateEstimationResult.read(Files.writeString(folder.resolve("sample.json"), """
                {"version": "1.0", "estimates": [{"time": 0, "status": "OK", "message": "Estimated.", "iterations": 3,
                  "initialTest": {"objective": 40, "threshold": 32, "degreesOfFreedom": 12},
                  "finalTest": {"objective": 9, "threshold": 31, "degreesOfFreedom": 11},
                  "buses": [{"id": "B", "phase": "C", "v": 5.5, "angle": 118, "vStdDev": 0.01, "angleStdDev": 0.02}],
                  "flows": [{"element": "L", "side": 1, "p": 1, "q": 2, "i": 3, "pStdDev": 0.1, "qStdDev": 0.2}],
                  "residuals": [],
                  "badData": [{"suspects": [], "removed": true,
                               "parameters": [{"element": "L", "used": "impedance", "error": 20}]}],
                  "observability": {"unobservable": [], "deEnergized": [], "criticalMeasurements": ["V"],
                                    "criticalSets": [["P", "Q"]], "redundancy": 1.8},
                  "vulnerability": {"B": 0.3}}]}
                """)).last();

        assertEquals(new StateEstimate(0, Status.OK, "Estimated.", 3, new ChiSquareTest(40, 32, 12),
                new ChiSquareTest(9, 31, 11), List.of(new BusVoltage("B", Phase.C, 5.5, 118, 0.01, 0.02)),
                List.of(new TerminalFlow("L", 1, null, 1, 2, 3, 0.1, 0.2)), List.of(),
                List.of(new BadData(List.of(), true, List.of(new ParameterSuspect("L", "impedance", 20)))),
                new Observability(List.of(), List.of(), List.of("V"), List.of(List.of("P", "Q")), 1.8),
                Map.of("B", 0.3)), estimate);
    }
}
