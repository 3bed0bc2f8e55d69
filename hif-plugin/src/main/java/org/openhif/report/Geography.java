package org.openhif.report;

import com.google.common.primitives.Doubles;
import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.Coordinate;
import com.powsybl.iidm.network.extensions.SubstationPosition;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Positions from the coordinates of a network's substations or voltage levels, with north at the top. */
final class Geography {
    /** Buses that share a position go on a spiral round it, by this angle, in radians. */
    private static final double GOLDEN_ANGLE = 2.39996;

    private Geography() {
    }

    /** The position of each bus, in units of the median branch; empty unless at least half have coordinates. */
    static Optional<List<Point>> of(Network network, Grid grid, Tree tree) {
        return of(network, grid, tree, level -> level.getSubstation().map(Geography::mercator))
                .or(() -> of(network, grid, tree, Geography::planar));
    }

    private static Optional<List<Point>> of(Network network, Grid grid, Tree tree,
                                            Function<VoltageLevel, Optional<Point>> position) {
        @Nullable Point[] known = new Point[grid.buses().size()];
        for (int bus = 0; bus < known.length; bus++) {
            known[bus] = voltageLevel(network, grid.buses().get(bus).id()).flatMap(position).orElse(null);
        }
        if (2 * Arrays.stream(known).filter(Objects::nonNull).count() < known.length) {
            return Optional.empty();
        }
        // A bus without coordinates joins one that it feeds, or else the one that feeds it.
        for (int bus : tree.order().reversed()) {
            if (tree.parent(bus) >= 0 && known[tree.parent(bus)] == null) {
                known[tree.parent(bus)] = known[bus];
            }
        }
        Point anywhere = Arrays.stream(known).filter(Objects::nonNull).findFirst().orElse(new Point(0, 0));
        Point[] points = new Point[known.length];
        for (int bus : tree.order()) {
            points[bus] = Objects.requireNonNullElse(known[bus],
                    tree.parent(bus) < 0 ? anywhere : points[tree.parent(bus)]);
        }
        double[] lengths = tree.order().stream().filter(bus -> tree.parent(bus) >= 0)
                .mapToDouble(bus -> points[bus].distance(points[tree.parent(bus)])).filter(length -> length > 0)
                .sorted().toArray();
        return lengths.length == 0 ? Optional.empty()
                : Optional.of(spread(points, anywhere, lengths[lengths.length / 2]));
    }

    private static List<Point> spread(Point[] points, Point origin, double unit) {
        Map<Point, Integer> sharing = new HashMap<>();
        List<Point> apart = new ArrayList<>();
        for (Point point : points) {
            int rank = sharing.merge(point, 1, Integer::sum) - 1;
            double radius = 0.5 * Math.sqrt(rank);
            apart.add(point.plus(-origin.x(), -origin.y()).times(1 / unit)
                    .plus(radius * Math.cos(GOLDEN_ANGLE * rank), radius * Math.sin(GOLDEN_ANGLE * rank)));
        }
        return apart;
    }

    /** A bus is named by a bus or busbar section of the network, or as VOLTAGE_LEVEL@NODE; an inner one by neither. */
    private static Optional<VoltageLevel> voltageLevel(Network network, String bus) {
        int at = bus.lastIndexOf('@');
        return Optional.ofNullable(switch (network.getIdentifiable(bus)) {
            case com.powsybl.iidm.network.Bus configured -> configured.getVoltageLevel();
            case BusbarSection section -> section.getTerminal().getVoltageLevel();
            case null, default -> at > 0 ? network.getVoltageLevel(bus.substring(0, at)) : null;
        });
    }

    /** The properties x and y, in any one unit and with y upwards, as the OpenDSS importer sets them. */
    private static Optional<Point> planar(VoltageLevel level) {
        Double x = Doubles.tryParse(level.getProperty("x", ""));
        Double y = Doubles.tryParse(level.getProperty("y", ""));
        return x == null || y == null || !Double.isFinite(x + y) ? Optional.empty() : Optional.of(new Point(x, -y));
    }

    private static @Nullable Point mercator(Substation substation) {
        SubstationPosition position = substation.getExtension(SubstationPosition.class);
        if (position == null) {
            return null;
        }
        Coordinate at = position.getCoordinate();
        Point point = new Point(Math.toRadians(at.getLongitude()),
                -Math.log(Math.tan(Math.PI / 4 + Math.toRadians(at.getLatitude()) / 2)));
        return Math.abs(at.getLatitude()) < 90 && Double.isFinite(point.x()) ? point : null;
    }
}
