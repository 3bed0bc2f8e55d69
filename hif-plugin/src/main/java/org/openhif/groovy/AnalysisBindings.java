package org.openhif.groovy;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.api.StateEstimationResult;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.SimulatedFrame;

import java.util.List;
import java.util.Map;

/**
 * Binds {@code readings}, {@code stateEstimation} and {@code hifAnalysis}. Named arguments set parameters, over those
 * of the platform configuration: {@code hifAnalysis(network, frames, beta: 4)}.
 */
@AutoService(GroovyScriptExtension.class)
public final class AnalysisBindings extends Bindings {
    @Override
    public void load(Binding binding, Map<Class<?>, Object> contextObjects) {
        for (String name : List.of("readings", "stateEstimation", "hifAnalysis")) {
            bind(binding, name, this, name);
        }
    }

    /** The source is a network, a meter plan, or the name of a measurements file. */
    public Readings readings(Object meters) {
        return switch (meters) {
            case Network network -> Readings.of(network);
            case MeterPlan plan -> Readings.of(plan);
            default -> Readings.read(path(meters));
        };
    }

    /** The frames are a list, as of a simulation, or the name of a frames file. */
    public Readings readings(Object meters, Object frames) {
        return frames instanceof List<?> list
                ? readings(meters).withFrames(list.stream().map(AnalysisBindings::frame).toList())
                : readings(meters).withFrames(path(frames));
    }

    private static Frame frame(Object frame) {
        return frame instanceof SimulatedFrame simulated ? simulated.frame() : (Frame) frame;
    }

    public StateEstimationResult stateEstimation(Network network, Readings readings) {
        return stateEstimation(Map.of(), network, readings);
    }

    public StateEstimationResult stateEstimation(Map<String, ?> named, Network network, Readings readings) {
        return stateEstimation(network, readings, StateEstimationParameters.load().update(named));
    }

    public StateEstimationResult stateEstimation(Network network, Readings readings,
                                                 StateEstimationParameters parameters) {
        return StateEstimation.run(network, readings, parameters);
    }

    public HifAnalysisResult hifAnalysis(Network network, Readings readings) {
        return hifAnalysis(Map.of(), network, readings);
    }

    public HifAnalysisResult hifAnalysis(Map<String, ?> named, Network network, Readings readings) {
        return hifAnalysis(network, readings, HifAnalysisParameters.load().update(named));
    }

    public HifAnalysisResult hifAnalysis(Network network, Readings readings, HifAnalysisParameters parameters) {
        return HifAnalysis.run(network, readings, parameters);
    }
}
