package org.openhif.groovy;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import org.junit.jupiter.api.Test;
import org.openhif.simulation.Feeders;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import static org.assertj.core.api.Assertions.assertThat;

class StudyBindingsTest {
    @Test
    void aScriptSimulatesMapsAndStudiesWithNamedArguments() {
        Binding binding = new Binding(new HashMap<>(Map.of("network", Feeders.radial(0, 1))));
        new StudyBindings().load(binding, Map.of());

        Object results = new GroovyShell(binding).evaluate("""
                import com.powsybl.contingency.Contingency
                def plan = defaultMeterPlan(network)
                def bus = 2
                def frames = hifSimulation(network, plan, duration: 0.5,
                        faults: [[element: "B$bus", phase: 'A', current: 3, arc: false]])
                def maps = hifDetectability(network, plan, [Contingency.line('L2')], pmuCount: 1)
                def rates = hifStudy(network, plan, runs: 2, places: ["B$bus:A"], currents: [3],
                        detectors: ['CALIBRATED'])
                [frames.size(), frames[0].faults()[0].element(), maps.contingencies()[0].places().size(),
                 maps.placement().pmus().size(), rates.detections()[0].located().count()]
                """);

        assertThat(results).isEqualTo(List.of(30, "B2", 9, 1, 2L));
    }
}
