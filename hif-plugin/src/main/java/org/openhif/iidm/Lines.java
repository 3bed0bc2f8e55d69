package org.openhif.iidm;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.LineCharacteristics;
import com.powsybl.iidm.network.extensions.LineFortescue;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Branch;
import org.openhif.model.Phase;

import java.util.List;

/** Lines, tie lines and metered switches as branches. */
final class Lines {
    private Lines() {
    }

    static Branch line(String id, LineCharacteristics line, int from, int to, boolean balanced) {
        LineFortescue sequences = line instanceof Line extended ? extended.getExtension(LineFortescue.class) : null;
        Complex positive = new Complex(line.getR(), line.getX());
        Complex zero = sequences == null || balanced ? positive
                : zeroSequence(sequences.getRz(), sequences.getXz(), positive);
        List<Phase> phases = balanced ? List.of(Phase.A) : closedPhases(sequences);
        int size = phases.size();
        return Branch.line(id, from, to, phases, Matrices.of(size, size, Matrices.symmetric(zero, positive)),
                Matrices.of(size, size, Matrices.diagonal(size, new Complex(line.getG1(), line.getB1()))),
                Matrices.of(size, size, Matrices.diagonal(size, new Complex(line.getG2(), line.getB2()))));
    }

    /** A line without impedance. */
    static Branch link(String id, int from, int to, List<Phase> phases) {
        ZMatrixRMaj none = new ZMatrixRMaj(phases.size(), phases.size());
        return Branch.line(id, from, to, phases, none, none, none);
    }

    static List<Phase> closedPhases(@Nullable LineFortescue sequences) {
        return sequences == null ? Phase.ALL : Phase.ALL.stream().filter(phase -> !switch (phase) {
            case A -> sequences.isOpenPhaseA();
            case B -> sequences.isOpenPhaseB();
            case C -> sequences.isOpenPhaseC();
        }).toList();
    }

    /** A part that is not given is that of the positive sequence. */
    static Complex zeroSequence(double rz, double xz, Complex positive) {
        return new Complex(Double.isNaN(rz) ? positive.getReal() : rz, Double.isNaN(xz) ? positive.getImaginary() : xz);
    }
}
