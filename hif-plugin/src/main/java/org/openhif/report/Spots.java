package org.openhif.report;

import org.openhif.grid.Branch;
import org.openhif.metering.Meter;
import org.openhif.model.Measurement;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a feeder's buses, branches and meters lie in its drawing. Unknown ids lie nowhere. */
record Spots(Feeder feeder, Drawing drawing) {
    /** How far a meter's sign stands from its bus. */
    private static final double OFFSET = 0.24 * Drawing.UNIT;

    Optional<Point> bus(String id) {
        return feeder.bus(id).map(drawing.buses()::get);
    }

    Stream<List<Point>> routes(String id) {
        return feeder.branches(id).stream().map(drawing.routes()::get);
    }

    /** A bus, or the middle of a branch. */
    Optional<Point> element(String id) {
        return bus(id).or(() -> routes(id).findFirst().map(route -> route.get(route.size() / 2)));
    }

    Optional<Point> meter(String id) {
        return feeder.meter(id).flatMap(this::meter);
    }

    /** On its branch near the terminal, or else under its bus. */
    Optional<Point> meter(Meter meter) {
        if (meter.bus() == Meter.DISCONNECTED) {
            return Optional.empty();
        }
        Measurement measurement = meter.measurement();
        return terminal(measurement.element(), measurement.side())
                .or(() -> Optional.of(drawing.buses().get(meter.bus()).plus(0, OFFSET)));
    }

    Optional<Point> terminal(String id, int side) {
        for (int branch : feeder.branches(id)) {
            List<Branch.Terminal> terminals = feeder.grid().branches().get(branch).terminals();
            for (int end = 0; side > 0 && end < terminals.size(); end++) {
                if (terminals.get(end).side() == side) {
                    List<Point> route = drawing.routes().get(branch);
                    Point bus = (end == 0 ? route : route.reversed()).getFirst();
                    Point next = (end == 0 ? route : route.reversed()).get(1);
                    return Optional.of(bus.towards(next, Math.min(0.6, OFFSET / bus.distance(next))));
                }
            }
        }
        return Optional.empty();
    }

    /** SVG path data along the branches among these elements. */
    Html lines(Collection<String> ids) {
        return Html.of("{}", ids.stream().flatMap(this::routes).map(route -> Html.of("M{}{}", route.getFirst(),
                route.stream().skip(1).map(point -> Html.of("L{}", point)))));
    }

    /** SVG path data that a round pen draws as dots. */
    static Html dots(Stream<Point> points) {
        return Html.of("{}", points.map(point -> Html.of("M{}h0", point)));
    }
}
