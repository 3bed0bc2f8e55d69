package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.config.PlatformConfigNamedProvider;
import com.powsybl.commons.report.ReportNode;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.model.HifVerdict;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Looks for high-impedance faults, bad meters and wrong network data in each frame by itself.
 *
 * <pre>{@code
 * HifAnalysis.run(network, readings).findings().forEach(finding -> System.out.println(finding.description()));
 * }</pre>
 */
public final class HifAnalysis {
    private HifAnalysis() {
    }

    /** A contingency, and what the meters read after it. */
    public record ContingencyReadings(Contingency contingency, Readings readings) {
    }

    /** Runs one provider of fault analysis. */
    public static final class Runner extends SnapshotRunner<HifAnalysisParameters, HifVerdict, HifAnalysisResult> {
        public Runner(HifAnalysisProvider provider) {
            super(provider, HifAnalysisParameters::load, verdicts -> new HifAnalysisResult(verdicts, Map.of()));
        }

        /** Judges the variant as it is, and then the topology after each contingency, on a passing copy of it. */
        public HifAnalysisResult run(Network network, String variantId, Readings readings,
                                     List<ContingencyReadings> contingencies,
                                     RunParameters<HifAnalysisParameters> run) {
            List<HifVerdict> before = run(network, variantId, readings, run).verdicts();
            return new HifAnalysisResult(before, after(network, variantId, contingencies, run));
        }

        /** Judges only the topology after each contingency. The verdicts are by its id, in the order given. */
        public Map<String, List<HifVerdict>> after(Network network, String variantId,
                                                   List<ContingencyReadings> contingencies,
                                                   RunParameters<HifAnalysisParameters> run) {
            Variants.requireDistinct(contingencies.stream().map(ContingencyReadings::contingency).toList());
            Map<String, List<HifVerdict>> verdicts = new LinkedHashMap<>();
            for (ContingencyReadings after : contingencies) {
                String id = after.contingency().getId();
                ReportNode node = run.getReportNode().newReportNode().withMessageTemplate("openhif.contingency")
                        .withUntypedValue("contingency", id).add();
                verdicts.put(id, Variants.after(network, variantId, after.contingency(),
                        () -> run(network, Variants.working(network), after.readings(), run.reportingTo(node)))
                        .verdicts());
            }
            return verdicts;
        }

        public CompletableFuture<HifAnalysisResult> runAsync(Network network, String variantId, Readings readings,
                                                             List<ContingencyReadings> contingencies,
                                                             RunParameters<HifAnalysisParameters> run) {
            return run.async(() -> run(network, variantId, readings, contingencies, run));
        }
    }

    /** The provider that {@code default-impl-name} of module {@code hif-analysis} names, or the only one. */
    public static Runner find() {
        return find(null);
    }

    public static Runner find(@Nullable String name) {
        return new Runner(PlatformConfigNamedProvider.Finder.find(name, "hif-analysis", HifAnalysisProvider.class,
                PlatformConfig.defaultConfig()));
    }

    public static HifAnalysisResult run(Network network, Readings readings) {
        return find().run(network, readings);
    }

    public static HifAnalysisResult run(Network network, Readings readings, HifAnalysisParameters parameters) {
        return find().run(network, readings, parameters);
    }

    public static HifAnalysisResult run(Network network, Readings readings, List<ContingencyReadings> contingencies,
                                        HifAnalysisParameters parameters) {
        return find().run(network, Variants.working(network), readings, contingencies, RunParameters.of(parameters));
    }

    public static CompletableFuture<HifAnalysisResult> runAsync(Network network, Readings readings,
                                                                HifAnalysisParameters parameters) {
        return find().runAsync(network, readings, parameters);
    }
}
