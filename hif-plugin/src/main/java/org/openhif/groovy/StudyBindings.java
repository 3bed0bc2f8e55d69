package org.openhif.groovy;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import org.openhif.api.HifDetectability;
import org.openhif.api.HifDetectabilityParameters;
import org.openhif.api.HifSimulation;
import org.openhif.api.HifStudy;
import org.openhif.api.HifStudyParameters;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.MeterPlan;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;
import org.openhif.model.StudyResult;

import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Binds {@code defaultMeterPlan}, {@code hifSimulation}, {@code hifDetectability} and {@code hifStudy}. Named arguments
 * are the fields of a scenario or of the parameters: {@code hifStudy(network, plan, runs: 20, currents: [0.5, 1])}.
 */
@AutoService(GroovyScriptExtension.class)
public final class StudyBindings extends Bindings {
    private static final String CONTINGENCIES = "contingencies";

    @Override
    public void load(Binding binding, Map<Class<?>, Object> contextObjects) {
        for (String name : List.of("defaultMeterPlan", "hifSimulation", "hifDetectability", "hifStudy")) {
            bind(binding, name, this, name);
        }
    }

    public MeterPlan defaultMeterPlan(Network network) {
        return HifSimulation.defaultPlan(network);
    }

    public List<SimulatedFrame> hifSimulation(Network network, Object meters) {
        return hifSimulation(Map.of(), network, meters);
    }

    public List<SimulatedFrame> hifSimulation(Map<String, ?> named, Network network, Object meters) {
        return hifSimulation(network, meters, HifSimulation.scenario(named));
    }

    /** The scenario is a {@link Scenario}, or the name of a scenario file. */
    public List<SimulatedFrame> hifSimulation(Network network, Object meters, Object scenario) {
        return HifSimulation.run(network, meters(meters).plan(),
                scenario instanceof Scenario given ? given : HifSimulation.scenario(path(scenario)));
    }

    public DetectabilityResult hifDetectability(Network network, Object meters) {
        return hifDetectability(Map.of(), network, meters);
    }

    public DetectabilityResult hifDetectability(Network network, Object meters, Object contingencies) {
        return hifDetectability(Map.of(), network, meters, contingencies);
    }

    public DetectabilityResult hifDetectability(Map<String, ?> named, Network network, Object meters) {
        return hifDetectability(without(named, CONTINGENCIES), network, meters,
                Objects.requireNonNullElse(named.get(CONTINGENCIES), List.of()));
    }

    /** The meters are anything that {@code readings} takes; the contingencies are a list, or the file of one. */
    public DetectabilityResult hifDetectability(Map<String, ?> named, Network network, Object meters,
                                                Object contingencies) {
        return HifDetectability.run(network, meters(meters), contingencies(contingencies, network),
                HifDetectabilityParameters.load().update(named));
    }

    public StudyResult hifStudy(Network network, Object meters) {
        return hifStudy(Map.of(), network, meters);
    }

    public StudyResult hifStudy(Map<String, ?> named, Network network, Object meters) {
        return hifStudy(network, meters, HifStudyParameters.load().update(named));
    }

    public StudyResult hifStudy(Network network, Object meters, HifStudyParameters parameters) {
        return HifStudy.run(network, meters(meters).plan(), parameters);
    }
}
