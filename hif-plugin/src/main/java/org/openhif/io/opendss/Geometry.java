package org.openhif.io.opendss;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cross-section of a line, and the matrices that follow from it.
 *
 * @param owner the object that errors name
 * @param kept  how many conductors are left once the neutrals are reduced out
 */
record Geometry(Element owner, List<Position> positions, int kept) {
    private static final double FOOT = 0.3048;
    private static final Map<String, String> DATA = Map.of("wire", "wiredata", "cncable", "cndata",
            "tscable", "tsdata");

    /** Metres across and above the ground. */
    record Position(Wire wire, double x, double h) {
    }

    /** A LineGeometry is written one conductor at a time, and a unit holds for the conductors after it. */
    static void set(Element geometry, String property, Value value, Deck deck) {
        int conductor = geometry.count("cond", 1, Nodes.MAX_CONDUCTORS);
        switch (property) {
            case "nconds" -> geometry.remove(key -> key.contains("#") || key.equals("cond") || key.equals("units"));
            case "cond" -> {
                int count = geometry.count("nconds", 3, Nodes.MAX_CONDUCTORS);
                String units = Element.key("units", value.integer(1, count));
                if (!geometry.has(units)) {
                    geometry.put(units, geometry.find("units").orElse(value.with("ft")));
                }
            }
            case "x", "h", "units" -> geometry.put(Element.key(property, conductor), value);
            case "wire", "cncable", "tscable" -> geometry.put(Element.key("wire", conductor),
                    value.with(deck.get(Objects.requireNonNull(DATA.get(property)), value).id()));
            case "wires", "cncables", "tscables" -> {
                // After cables, which are the phases, wires are the neutrals.
                boolean neutrals = property.equals("wires") && geometry.says(Element.key("wire", 1), "cn", "ts");
                int next = neutrals ? geometry.count("nphases", 3, Nodes.MAX_CONDUCTORS) : 0;
                for (Wire wire : wires(property, value, deck)) {
                    geometry.put(Element.key("wire", ++next), value.with(wire.data().id()));
                }
            }
            case "spacing" -> {
                Element spacing = deck.get("linespacing", value);
                for (int k = 0; k < spacing.count("nconds", 3, Nodes.MAX_CONDUCTORS); k++) {
                    geometry.put(Element.key("x", k + 1), coordinate(spacing, "x", k));
                    geometry.put(Element.key("h", k + 1), coordinate(spacing, "h", k));
                    geometry.put(Element.key("units", k + 1), value.with("m"));
                }
            }
            default -> { }
        }
        geometry.put(property, value);
    }

    private static List<Wire> wires(String property, Value names, Deck deck) {
        String kind = Objects.requireNonNull(DATA.get(property.substring(0, property.length() - 1)));
        return names.items().stream().map(name -> new Wire(deck.get(kind, name))).toList();
    }

    private static double coordinate(Element spacing, String property, int conductor) {
        double[] all = spacing.get(property).numbers();
        if (conductor >= all.length) {
            throw spacing.get(property).error("has fewer values than the spacing has conductors");
        }
        return all[conductor] * unit(spacing, "units");
    }

    private static double unit(Element element, String property) {
        double metres = element.has(property) ? element.metres(property) : FOOT;
        return Double.isNaN(metres) ? 1 : metres;
    }

    /** From a line's geometry, or from its spacing and wires. */
    static Geometry of(Element line, Deck deck) {
        if (line.has("geometry")) {
            Element geometry = deck.get("linegeometry", line.get("geometry"));
            int count = geometry.count("nconds", 3, Nodes.MAX_CONDUCTORS);
            return new Geometry(geometry, IntStream.rangeClosed(1, count).mapToObj(k -> {
                double unit = unit(geometry, Element.key("units", k));
                return new Position(new Wire(deck.get(geometry.get(Element.key("wire", k)))),
                        unit * geometry.number(Element.key("x", k), 0), unit * geometry.number(Element.key("h", k), 0));
            }).toList(), geometry.flag("reduce") ? geometry.count("nphases", count, Nodes.MAX_CONDUCTORS) : count);
        }
        Element spacing = deck.get("linespacing", line.get("spacing"));
        List<Wire> wires = Stream.of("cncables", "tscables", "wires").filter(line::has)
                .flatMap(property -> wires(property, line.get(property), deck).stream()).toList();
        int count = spacing.count("nconds", 3, Nodes.MAX_CONDUCTORS);
        if (wires.size() != count) {
            throw line.error("it has " + wires.size() + " wires, but its spacing has " + count);
        }
        return new Geometry(line, IntStream.range(0, count).mapToObj(k ->
                new Position(wires.get(k), coordinate(spacing, "x", k), coordinate(spacing, "h", k))).toList(),
                spacing.count("nphases", 3, Nodes.MAX_CONDUCTORS));
    }

    /** The screens of cables are further conductors, earthed at both ends. */
    Conductors perMetre(Earth earth) {
        int count = positions.size();
        List<Position> all = Stream.concat(positions.stream(), positions.stream().filter(at -> at.wire().isCable()))
                .toList();
        double[][] capacitance = all.size() == count ? overhead() : new double[all.size()][all.size()];
        for (int k = 0; k < count; k++) {
            if (all.get(k).wire().isCable()) {
                capacitance[k][k] = all.get(k).wire().capacitance();
            }
        }
        Conductors conductors = Conductors.of(all.size(), (k, l) -> {
            Position one = all.get(k);
            Position other = all.get(l);
            double distance;
            double resistance = 0;
            if (k == l) {
                distance = k < count ? one.wire().meanRadius() : one.wire().screenMeanRadius();
                resistance = k < count ? one.wire().resistance(earth) : one.wire().screenResistance();
            } else if (k >= count && l < count) {
                distance = one.equals(other) ? one.wire().screenRadius() : one.wire().fromScreen(apart(one, other));
            } else {
                distance = apart(one, other);
            }
            return earth.impedance(distance, one.x() - other.x(), Math.abs(one.h()) + Math.abs(other.h()))
                    .add(resistance);
        }, (k, l) -> 2 * Math.PI * earth.frequency() * capacitance[k][l]);
        return conductors.keeping(Math.min(kept, count));
    }

    private double apart(Position one, Position other) {
        double distance = Math.hypot(one.x() - other.x(), one.h() - other.h());
        if (distance == 0) {
            throw owner.error("two conductors are in the same place");
        }
        return distance;
    }

    /** The inverse of Maxwell's potential coefficients, by the method of images. */
    private double[][] overhead() {
        int count = positions.size();
        DMatrixRMaj matrix = new DMatrixRMaj(count, count);
        for (int k = 0; k < count; k++) {
            Position one = positions.get(k);
            if (one.h() <= 0) {
                throw owner.error("the height of bare conductor " + (k + 1) + " must be positive");
            }
            for (int l = 0; l < count; l++) {
                Position other = positions.get(l);
                matrix.set(k, l, Math.log(Math.hypot(one.x() - other.x(), one.h() + other.h())
                        / (k == l ? one.wire().chargedRadius() : apart(one, other))) / (2 * Math.PI * Wire.EPSILON0));
            }
        }
        CommonOps_DDRM.invert(matrix);
        return matrix.get2DData();
    }
}
