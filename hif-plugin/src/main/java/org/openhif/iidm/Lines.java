package org.openhif.iidm;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.LineCharacteristics;
import com.powsybl.iidm.network.TieLine;
import com.powsybl.iidm.network.extensions.LineFortescue;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Branch;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.model.Phase;

import java.util.List;

/** Lines, tie lines and metered switches as branches. */
final class Lines {
    private Lines() {
    }

    static Branch line(Line line, int from, int to, boolean balanced) {
        LineFortescue sequences = line.getExtension(LineFortescue.class);
        PhaseImpedances matrices = line.getExtension(PhaseImpedances.class);
        Complex positive = new Complex(line.getR(), line.getX());
        Complex zero = sequences == null || balanced ? positive
                : zeroSequence(sequences.getRz(), sequences.getXz(), positive);
        Branch whole = matrices == null ? transposed(line.getId(), line, zero, from, to, balanced)
                : PhaseEquipment.line(line.getId(), matrices, from, to);
        List<Phase> closed = closedPhases(sequences);
        return whole.keeping(path -> closed.stream().anyMatch(phase -> whole.carries(path, phase.ordinal())));
    }

    static Branch tieLine(TieLine line, int from, int to, boolean balanced) {
        return transposed(line.getId(), line, new Complex(line.getR(), line.getX()), from, to, balanced);
    }

    private static Branch transposed(String id, LineCharacteristics line, Complex zero, int from, int to,
                                     boolean balanced) {
        int size = balanced ? 1 : 3;
        return Branch.line(id, from, to, Phase.ALL.subList(0, size),
                Matrices.of(size, size, Matrices.symmetric(zero, new Complex(line.getR(), line.getX()))),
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
