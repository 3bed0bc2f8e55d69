package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The matrices of a line, from whichever description its deck gives. */
final class LineConstants {
    private final Deck deck;
    /** Per metre, by geometry and earth, since a feeder has thousands of lines and few geometries. */
    private final Map<List<Object>, Conductors> known = new HashMap<>();

    LineConstants(Deck deck) {
        this.deck = deck;
    }

    Conductors of(Element line) {
        LineSettings.solve(line, deck);
        double length = line.number("length", 1);
        if (length < 0) {
            throw line.get("length").error("must not be negative");
        }
        double unit = line.metres("units");
        if (line.has("geometry") || line.has("spacing")) {
            Earth earth = Earth.of(line, deck.frequency());
            List<Object> key = Stream.<Object>concat(Stream.of(earth),
                    Stream.of("geometry", "spacing", "wires", "cncables", "tscables")
                            .map(property -> line.find(property).map(Value::word).orElse(""))).toList();
            return known.computeIfAbsent(key, any -> Geometry.of(line, deck).perMetre(earth))
                    .times(length * (Double.isNaN(unit) ? 1 : unit));
        }
        double conversion = unit / line.metres(LineSettings.PER);
        return perUnitLength(line).times(length * (Double.isNaN(conversion) ? 1 : conversion));
    }

    private Conductors perUnitLength(Element line) {
        int size = line.count("phases", 3, Nodes.MAX_CONDUCTORS);
        double frequency = deck.frequency();
        double base = line.positive("basefreq", frequency);
        Conductors stated = stated(line, size, frequency);
        // At another frequency than that of the data, the earth return changes as Carson's first terms say.
        double ratio = frequency / base;
        double rg = line.number("rg", 0.01805) * (ratio - 1);
        double xg = line.number("xg", 0.155081) / 2 * Math.log(ratio)
                / Math.log(Earth.DEPTH * Math.sqrt(line.positive("rho", 100) / base));
        return Conductors.of(size, (k, l) -> new Complex(stated.impedance()[k][l].getReal() + rg,
                (stated.impedance()[k][l].getImaginary() - xg) * ratio), (k, l) -> stated.susceptance()[k][l] * ratio);
    }

    /** Of a line or code, per unit of length and at the frequency of its data, which is by default the one given. */
    static Conductors stated(Element line, int size, double frequency) {
        double base = line.positive("basefreq", frequency);
        double[][] r = matrix(line, "rmatrix", size, line.number("r1", 0.058), line.number("r0", 0.1784));
        double[][] x = matrix(line, "xmatrix", size, line.number("x1", 0.1206), line.number("x0", 0.4047));
        double[][] c = matrix(line, "cmatrix", size, nanofarads(line, "1", base), nanofarads(line, "0", base));
        return Conductors.of(size, (k, l) -> new Complex(r[k][l], x[k][l]), (k, l) -> 2e-9 * Math.PI * base * c[k][l]);
    }

    static double nanofarads(Element line, String sequence, double frequency) {
        return line.latest("c" + sequence, "b" + sequence).startsWith("b")
                ? line.get("b" + sequence).number() * 1e3 / (2 * Math.PI * frequency)
                : line.number("c" + sequence, sequence.equals("1") ? 3.4 : 1.6);
    }

    /** A lone conductor has the positive-sequence value, except where a code's other matrices are given. */
    private static double[][] matrix(Element line, String property, int size, double positive, double zero) {
        boolean matrices = LineSettings.hasMatrices(line);
        if (matrices && line.has(property)) {
            return line.get(property).matrix(size);
        }
        boolean alone = size == 1 && !(matrices && line.has("linecode"));
        return IntStream.range(0, size).mapToObj(k -> IntStream.range(0, size)
                .mapToDouble(l -> alone ? positive : Conductors.transposed(positive, zero, k == l)).toArray())
                .toArray(double[][]::new);
    }
}
