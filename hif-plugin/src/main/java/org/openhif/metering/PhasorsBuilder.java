package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.ComplexList;
import org.openhif.math.IntList;

/**
 * Collects the edges of {@link Phasors}. Each has a second, <em>generic</em> coefficient: those describe the same
 * connections with admittances of one size and no shunts, on which a rank can be told from rounding.
 */
final class PhasorsBuilder {
    private final int stateLength;
    private final IntList targets = new IntList();
    private final IntList sources = new IntList();
    private final IntList termEdges = new IntList();
    private final IntList parameters = new IntList();
    private final ComplexList actual = new ComplexList();
    private final ComplexList units = new ComplexList();
    private final ComplexList generic = new ComplexList();
    private final int zero;
    private int length;
    /** That of the phasor which was begun last. */
    private int firstEdge;

    PhasorsBuilder(int stateLength) {
        this.stateLength = stateLength;
        zero = stateLength;
        length = stateLength + 2;
    }

    /** The phasor that is always zero. */
    int zero() {
        return zero;
    }

    /** Begins a phasor, to which the following calls add. */
    int begin() {
        firstEdge = sources.size();
        length += 2;
        return length - 2;
    }

    void add(int source, Complex coefficient) {
        add(source, coefficient, coefficient, Phasors.FIXED);
    }

    void add(int source, Complex coefficient, Complex genericCoefficient, int parameter) {
        add(source, coefficient, genericCoefficient, parameter, coefficient);
    }

    /** @param unit what an error of one in the parameter adds to the coefficient */
    void add(int source, Complex coefficient, Complex genericCoefficient, int parameter, Complex unit) {
        if (source == zero || isZero(coefficient) && isZero(unit) && isZero(genericCoefficient)) {
            return;
        }
        int edge = firstEdge;
        while (edge < sources.size() && sources.get(edge) != source) {
            edge++;
        }
        if (edge == sources.size()) {
            targets.add(length - 2);
            sources.add(source);
            actual.add(coefficient);
            generic.add(genericCoefficient);
        } else {
            actual.addTo(edge, coefficient);
            generic.addTo(edge, genericCoefficient);
        }
        if (parameter != Phasors.FIXED) {
            termEdges.add(edge);
            parameters.add(parameter);
            units.add(unit);
        }
    }

    private static boolean isZero(Complex value) {
        return value.getReal() == 0 && value.getImaginary() == 0;
    }

    /** Hands the edges over, and keeps none. */
    Phasors build() {
        return new Phasors(stateLength, length, targets.drain(), sources.drain(), actual.drain(),
                new Phasors.Terms(termEdges.drain(), parameters.drain(), units.drain()));
    }

    /** Likewise. */
    double[] genericCoefficients() {
        return generic.drain();
    }
}
