package org.openhif.metering;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.model.Phase;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A terminal at which a meter could be fitted, as a measurement names it.
 *
 * @param side   0 for an injection
 * @param phases those that it carries; none where the terminal exists only inside the model
 */
public record MeterSite(Port port, String element, int side, List<Phase> phases) {
    public static MeterSite of(Grid grid, Port port) {
        boolean real = !grid.buses().get(grid.bus(port)).internal();
        return switch (port) {
            case Port.OfInjection(int index) -> {
                Injection injection = grid.injections().get(index);
                yield new MeterSite(port, injection.id(), 0, phases(phase -> real
                        && injection.legs().stream().anyMatch(leg -> leg.from() == phase || leg.to() == phase)));
            }
            case Port.OfBranch(int index, int terminal) -> {
                Branch branch = grid.branches().get(index);
                int side = branch.terminals().get(terminal).side();
                yield new MeterSite(port, branch.id(), side, phases(phase -> real && side > 0 && IntStream
                        .range(0, branch.paths()).anyMatch(k -> branch.carries(k, 3 * terminal + phase.ordinal()))));
            }
        };
    }

    private static List<Phase> phases(Predicate<Phase> carried) {
        return Phase.ALL.stream().filter(carried).toList();
    }

    /** For the id of a measurement: L6-7/1, or LD7. */
    public String name() {
        return side > 0 ? element + "/" + side : element;
    }
}
