package org.openhif.iidm;

import com.powsybl.iidm.network.PhaseTapChanger;
import com.powsybl.iidm.network.RatioTapChanger;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.TapChanger;
import com.powsybl.iidm.network.TapChangerStep;
import com.powsybl.iidm.network.Terminal;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;

/**
 * What the tap changers of a winding do at their present positions.
 *
 * @param angle   by which side 2 leads, in radians
 * @param setting the positions in words
 */
record Taps(double ratio, double angle, List<TapChangerStep<?>> steps, String setting) {
    static Taps of(String id, @Nullable RatioTapChanger ratioChanger, @Nullable PhaseTapChanger phaseChanger) {
        List<TapChangerStep<?>> steps = new ArrayList<>();
        StringJoiner setting = new StringJoiner(", ");
        double angle = 0;
        if (ratioChanger != null) {
            int position = position(id, ratioChanger);
            steps.add(ratioChanger.getStep(position));
            setting.add(String.format(Locale.ROOT, "ratio %.4f at tap %d", steps.getLast().getRho(), position));
        }
        if (phaseChanger != null) {
            int position = position(id, phaseChanger);
            steps.add(phaseChanger.getStep(position));
            angle = phaseChanger.getStep(position).getAlpha();
            setting.add(String.format(Locale.ROOT, "shift %.2f degrees at tap %d", angle, position));
        }
        return new Taps(steps.stream().mapToDouble(TapChangerStep::getRho).reduce(1, (a, b) -> a * b),
                Math.toRadians(angle), steps, steps.isEmpty() ? "rated ratio, no tap changer" : setting.toString());
    }

    static int position(String id, TapChanger<?, ?, ?, ?> changer) {
        return position(changer.findTapPosition(), changer.findSolvedTapPosition(), changer.isRegulating())
                .orElseThrow(() -> new InputException("Transformer '" + id + "' has no tap position"));
    }

    /** Some exports state a solved count that their own solution contradicts; the set one then counts if it fits. */
    static int sections(ShuntCompensator shunt) {
        int stated = position(shunt.findSectionCount(), shunt.findSolvedSectionCount(), shunt.isVoltageRegulatorOn())
                .orElseThrow(() -> new InputException("Shunt '" + shunt.getId() + "' has no section count"));
        int set = shunt.findSectionCount().orElse(stated);
        return set != stated && misfit(shunt, set) < misfit(shunt, stated) ? set : stated;
    }

    /** In Mvar, against Q = -B V^2 in the solution that the network holds; NaN if it holds none. */
    private static double misfit(ShuntCompensator shunt, int sections) {
        Terminal terminal = shunt.getTerminal();
        com.powsybl.iidm.network.Bus bus = terminal.getBusView().getBus();
        return bus == null ? Double.NaN : Math.abs(terminal.getQ() + shunt.getB(sections) * bus.getV() * bus.getV());
    }

    /** Regulating equipment is where the last solution left it; other equipment is where it was set. */
    private static OptionalInt position(OptionalInt set, OptionalInt solved, boolean regulating) {
        return solved.isPresent() && (regulating || set.isEmpty()) ? solved : set;
    }

    Complex impedance(Complex rated) {
        return new Complex(corrected(rated.getReal(), TapChangerStep::getR),
                corrected(rated.getImaginary(), TapChangerStep::getX));
    }

    Complex admittance(Complex rated) {
        return new Complex(corrected(rated.getReal(), TapChangerStep::getG),
                corrected(rated.getImaginary(), TapChangerStep::getB));
    }

    private double corrected(double rated, ToDoubleFunction<TapChangerStep<?>> percent) {
        return steps.stream().mapToDouble(step -> 1 + percent.applyAsDouble(step) / 100).reduce(rated, (a, b) -> a * b);
    }
}
