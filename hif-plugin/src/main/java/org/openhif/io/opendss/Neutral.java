package org.openhif.io.opendss;

import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.StarPoint;

import java.util.List;
import java.util.stream.Stream;

/** The parallel paths from a star point to earth; none if it floats. */
record Neutral(List<Path> paths) {
    static final Neutral SOLID = new Neutral(List.of(new Path("", Complex.ZERO)));

    /** @param id of the element that states it */
    record Path(String id, Complex ohms) {
    }

    Neutral with(Path path) {
        return new Neutral(Stream.concat(paths.stream(), Stream.of(path)).toList());
    }

    boolean floats() {
        return paths.isEmpty();
    }

    WindingConnectionType connection() {
        return floats() ? WindingConnectionType.Y : WindingConnectionType.Y_GROUNDED;
    }

    /** Of all paths together; zero if it floats. */
    Complex ohms() {
        return paths.stream().map(Path::ohms).reduce((one, other) -> one.abs() == 0 ? one
                : one.multiply(other).divide(one.add(other))).orElse(Complex.ZERO);
    }

    /** Keeps what a move of the coil needs to know: its name, and the resistors that stay as they are. */
    void describe(TwoWindingsTransformer transformer, int side) {
        List<Path> coils = paths.stream().filter(path -> StarPoint.isCoil(path.ohms().reciprocal())).toList();
        Neutral resistors = new Neutral(paths.stream().filter(path -> path.ohms().getImaginary() == 0).toList());
        if (coils.isEmpty() || ohms().abs() == 0) {
            return;
        }
        if (coils.size() == 1) {
            transformer.setProperty(StarPoint.COIL + side, coils.getFirst().id());
        }
        if (!resistors.floats()) {
            transformer.setProperty(StarPoint.RESISTOR + side, Double.toString(resistors.ohms().getReal()));
        }
    }
}
