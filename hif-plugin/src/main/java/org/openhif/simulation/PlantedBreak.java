package org.openhif.simulation;

import org.openhif.grid.Grid;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Wire;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A scenario's break while it is played.
 *
 * @param landings for each wire a steady fault at the end of the line from which it hangs; none if it never lands
 */
record PlantedBreak(Scenario.Break event, List<Wire> wires, List<PlantedFault> landings) {
    static PlantedBreak of(Scenario.Break event, Grid grid, Function<Scenario.Fault, PlantedFault> planter) {
        int line = FaultSite.line(grid, event.element()).orElseThrow(
                () -> new InputException("element: the network has no line '" + event.element() + "'"));
        List<Wire> wires = new ArrayList<>();
        List<PlantedFault> landings = new ArrayList<>();
        Scenario.Landing landing = event.landing();
        for (Phase phase : event.phases()) {
            wires.add(new Wire(line, phase));
            if (!grid.wires(line).contains(wires.getLast())) {
                throw new InputException("phases: '" + event.element() + "' has no live phase " + phase);
            }
            if (landing != null) {
                landings.add(planter.apply(Scenario.Fault.ofResistance(event.element(), phase,
                        event.start() + landing.after(), event.duration() - landing.after(), landing.resistance())
                        .withPosition(landing.side() - 1)));
            }
        }
        return new PlantedBreak(event, wires, landings);
    }

    List<SimulatedFrame.BreakState> states(int index, double time, OperatingPoint point) {
        List<SimulatedFrame.BreakState> states = new ArrayList<>();
        for (int k = 0; event.activeAt(time) && k < wires.size(); k++) {
            boolean landed = !landings.isEmpty() && landings.get(k).presentAt(time);
            states.add(new SimulatedFrame.BreakState(index, event.element(), wires.get(k).phase(), landed,
                    landed ? landings.get(k).state(index, point).current() : 0));
        }
        return states;
    }
}
