package org.openhif.api;

import com.google.common.collect.Streams;
import com.powsybl.iidm.network.Network;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.json.ScenarioFile;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;
import org.openhif.simulation.DefaultPlan;
import org.openhif.simulation.Simulator;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Simulates what a network's meters read while arcs burn, conductors break, loads move and meters fail. It works on the
 * network's working variant, and leaves it as it is.
 *
 * <pre>{@code
 * MeterPlan plan = HifSimulation.defaultPlan(network);
 * Scenario scenario = Scenario.of(1, 12, new Scenario.Fault("B20", Phase.A, 11, 1, 0.5));
 * List<Frame> frames = HifSimulation.frames(network, plan, scenario);
 * }</pre>
 */
public final class HifSimulation {
    private HifSimulation() {
    }

    /** P and Q on each phase of every terminal, and the voltage phasors of each slack bus, at 1 % and 0.06 degrees. */
    public static MeterPlan defaultPlan(Network network) {
        return DefaultPlan.of(NetworkModel.threePhase(network, new MeterPlan(List.of())).grid());
    }

    public static Scenario scenario(Path jsonFile) {
        return ScenarioFile.read(jsonFile);
    }

    /** From the fields of a scenario file, as nested maps and lists. */
    public static Scenario scenario(Map<String, ?> fields) {
        return ScenarioFile.of(fields);
    }

    /** The frames with their truth, each made when it is asked for. The scenario is checked at once. */
    public static Stream<SimulatedFrame> stream(Network network, MeterPlan plan, Scenario scenario) {
        NetworkModel model = NetworkModel.threePhase(network, plan);
        return Streams.stream(new Simulator(model.grid(), model.meters(), scenario));
    }

    /** All frames with their truth. */
    public static List<SimulatedFrame> run(Network network, MeterPlan plan, Scenario scenario) {
        return stream(network, plan, scenario).toList();
    }

    /** The readings alone. */
    public static List<Frame> frames(Network network, MeterPlan plan, Scenario scenario) {
        return stream(network, plan, scenario).map(SimulatedFrame::frame).toList();
    }
}
