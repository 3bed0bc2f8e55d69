package org.openhif.groovy;

import com.google.auto.service.AutoService;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import java.util.List;
import java.util.Map;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifAnalysis.ContingencyReadings;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.HifMonitorParameters;
import org.openhif.api.HifReport;
import org.openhif.api.HifSecurityAnalysis;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.api.StateEstimationResult;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.SimulatedFrame;
import org.openhif.model.StudyResult;

/**
 * Binds {@code readings}, {@code stateEstimation}, {@code hifAnalysis} and {@code hifReport}. Named arguments set
 * parameters, over those of the platform configuration: {@code hifAnalysis(network, frames, beta: 4)}.
 */
@AutoService(GroovyScriptExtension.class)
public final class AnalysisBindings extends Bindings {
    private static final String SECURITY_ANALYSIS_FILE = "securityAnalysisFile";

    @Override
    public void load(Binding binding, Map<Class<?>, Object> contextObjects) {
        for (String name : List.of("readings", "stateEstimation", "hifAnalysis", "hifReport")) {
            bind(binding, name, this, name);
        }
    }

    public Readings readings(Object meters) {
        return meters(meters);
    }

    /** The frames are a list, as of a simulation, or the name of a frames file, or a list of such names. */
    public Readings readings(Object meters, Object frames) {
        if (!(frames instanceof List<?> list)) {
            return readings(meters).withFrames(path(frames));
        }
        return list.stream().allMatch(item -> item instanceof Frame || item instanceof SimulatedFrame)
                ? readings(meters).withFrames(list.stream().map(AnalysisBindings::frame).toList())
                : readings(meters).withFramesFiles(list.stream().map(Bindings::path).toList());
    }

    private static Frame frame(Object frame) {
        return frame instanceof SimulatedFrame simulated ? simulated.frame() : (Frame) frame;
    }

    public StateEstimationResult stateEstimation(Network network, Object readings) {
        return stateEstimation(Map.of(), network, readings);
    }

    public StateEstimationResult stateEstimation(Map<String, ?> named, Network network, Object readings) {
        return stateEstimation(network, readings, StateEstimationParameters.load().update(named));
    }

    public StateEstimationResult stateEstimation(Network network, Object readings,
                                                 StateEstimationParameters parameters) {
        return StateEstimation.run(network, meters(readings), parameters);
    }

    public HifAnalysisResult hifAnalysis(Network network, Object readings) {
        return hifAnalysis(Map.of(), network, readings);
    }

    public HifAnalysisResult hifAnalysis(Map<String, ?> named, Network network, Object readings) {
        return hifAnalysis(named, network, readings, Map.of());
    }

    public HifAnalysisResult hifAnalysis(Network network, Object readings, HifAnalysisParameters parameters) {
        return HifAnalysis.run(network, meters(readings), parameters);
    }

    public HifAnalysisResult hifAnalysis(Network network, Object readings, Map<Contingency, ?> after) {
        return hifAnalysis(Map.of(), network, readings, after);
    }

    /** Each contingency has its {@link Readings}, or frames of the same meters as {@code readings} takes them. */
    public HifAnalysisResult hifAnalysis(Map<String, ?> named, Network network, Object readings,
                                         Map<Contingency, ?> after) {
        return hifAnalysis(named, network, readings, after.entrySet().stream()
                .map(entry -> pair(entry.getKey(), readings, entry.getValue())).toList());
    }

    public HifAnalysisResult hifAnalysis(Network network, Object readings, Object contingencies,
                                         Map<?, ?> framesById) {
        return hifAnalysis(Map.of(), network, readings, contingencies, framesById);
    }

    /** Of a list of contingencies or its file, those are judged whose ids have frames. */
    public HifAnalysisResult hifAnalysis(Map<String, ?> named, Network network, Object readings,
                                         Object contingencies, Map<?, ?> framesById) {
        List<Contingency> all = contingencies(contingencies, network);
        return hifAnalysis(named, network, readings, framesById.entrySet().stream().map(entry -> pair(all.stream()
                .filter(contingency -> contingency.getId().equals(entry.getKey().toString())).findFirst()
                .orElseThrow(() -> new InputException("No contingency '" + entry.getKey() + "' among "
                        + all.stream().map(Contingency::getId).toList())), readings, entry.getValue())).toList());
    }

    public HifAnalysisResult hifAnalysis(Network network, Object readings, List<ContingencyReadings> after) {
        return hifAnalysis(Map.of(), network, readings, after);
    }

    /** The named argument {@code securityAnalysisFile} has PowSyBl's security analysis written with the result. */
    public HifAnalysisResult hifAnalysis(Map<String, ?> named, Network network, Object readings,
                                         List<ContingencyReadings> after) {
        HifAnalysisResult result = HifAnalysis.run(network, meters(readings), after,
                HifAnalysisParameters.load().update(without(named, SECURITY_ANALYSIS_FILE)));
        Object file = named.get(SECURITY_ANALYSIS_FILE);
        if (file != null) {
            HifSecurityAnalysis.write(HifSecurityAnalysis.run(network,
                    after.stream().map(ContingencyReadings::contingency).toList(), result, System.err::println),
                    path(file));
        }
        return result;
    }

    private ContingencyReadings pair(Contingency contingency, Object before, Object after) {
        return new ContingencyReadings(contingency, after instanceof Readings own ? own : readings(before, after));
    }

    /** The report of a monitor's replay of the frames. */
    public HifReport hifReport(Network network, Object readings) {
        return hifReport(Map.of(), network, readings);
    }

    public HifReport hifReport(Map<String, ?> named, Network network, Object readings) {
        return HifReport.ofReplay(network, meters(readings), HifMonitorParameters.load().update(named));
    }

    public HifReport hifReport(Network network, Object meters, Object result) {
        return hifReport(Map.of(), network, meters, result);
    }

    /** The meters are anything that {@code readings} takes; named arguments are those that an analysis ran with. */
    public HifReport hifReport(Map<String, ?> named, Network network, Object meters, Object result) {
        return switch (result) {
            case HifAnalysisResult faults ->
                    HifReport.of(network, readings(meters), faults, HifAnalysisParameters.load().update(named));
            case DetectabilityResult map -> HifReport.of(network, readings(meters), map);
            case StudyResult study -> HifReport.of(network, readings(meters), study);
            default -> throw new InputException("A report is of the result of hifAnalysis, hifDetectability or "
                    + "hifStudy, not of a " + result.getClass().getSimpleName());
        };
    }
}
