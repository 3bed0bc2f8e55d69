package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A CapControl: it switches a capacitor's steps by a current, a voltage, a reactive power or a power factor. */
final class CapacitorSwitch implements Control {
    private final Element control;
    private final ShuntPart capacitor;
    private final Part.End watched;
    /** OpenDSS starts with the bank's switch closed, even if all its steps are off. */
    private boolean closed = true;

    CapacitorSwitch(Element control, ShuntPart capacitor, Part.End watched) {
        this.control = control;
        this.capacitor = capacitor;
        this.watched = watched;
        if (control.has("type") && !control.says("type", "c", "v", "k", "p", "t") || control.has("usermodel")) {
            throw control.error("its type is not modelled; disable it, and set the capacitor's states");
        }
    }

    @Override
    public Optional<Action> sample(Solution solution) {
        int steps = capacitor.shunt().getSectionCount();
        int change = wanted(solution);
        if (change == 0 || steps + change > capacitor.shunt().getMaximumSectionCount()) {
            return Optional.empty();
        }
        return Optional.of(new Action(control.id(), control.number(change > 0 ? "delay" : "delayoff", 15), () -> {
            closed = steps + change > 0;
            capacitor.switchTo(Math.max(0, steps + change));
        }));
    }

    /** 1 for a step more, -1 for a step less. */
    private int wanted(Solution solution) {
        double on = control.number("onsetting", 300);
        double off = control.number("offsetting", 200);
        if (control.says("type", "v")) {
            double volts = volts(solution, watched.at());
            return choice(closed && volts > off, volts < on);
        }
        if (control.flag("voltoverride")) {
            double volts = volts(solution, control.find("vbus")
                    .map(bus -> Nodes.of(bus, watched.phases(), watched.phases())).orElse(watched.at()));
            if (closed ? volts > control.number("vmax", 126) : volts < control.number("vmin", 115)) {
                return closed ? -1 : 1;
            }
        }
        if (control.says("type", "t")) {
            // A snapshot is at the start of the day.
            boolean within = on < off ? on <= 0 : off > 0 && closed;
            return choice(closed && !within, within);
        }
        if (control.says("type", "p")) {
            return byPowerFactor(solution.power(watched));
        }
        double seen = control.says("type", "k") ? solution.power(watched).getImaginary() / 1e3
                : reading("ctphase", k -> solution.current(watched, k).abs()) / control.positive("ctratio", 60);
        return choice(closed && seen < off, seen > on);
    }

    /** On a scale from 0 through 1 to 2, on which a leading power factor lies above 1. */
    private int byPowerFactor(Complex power) {
        DoubleUnaryOperator scaled = factor -> factor < 0 ? 2 + factor : factor;
        double seen = scaled.applyAsDouble(LoadPart.powerFactor(power.getReal(), power.getImaginary(), 1));
        double vars = capacitor.shunt().getB(1) * Math.pow(1e3 * capacitor.element().positive("kv", 12.47), 2);
        double least = closed ? vars / 2
                : vars * capacitor.shunt().getMaximumSectionCount() * control.number("pctminkvar", 50) / 100;
        return choice(closed && seen > scaled.applyAsDouble(control.number("offsetting", -0.95)),
                seen < scaled.applyAsDouble(control.number("onsetting", 0.95)) && power.getImaginary() > least);
    }

    private static int choice(boolean less, boolean more) {
        return less ? -1 : more ? 1 : 0;
    }

    private double volts(Solution solution, Nodes at) {
        boolean between = capacitor.element().isDelta("conn") && watched.phases() > 1
                && !control.says("ptphase", "a", "m");
        return reading("ptphase", k -> solution.voltage(at, k)
                .subtract(between ? solution.voltage(at, (k + 1) % watched.phases()) : Complex.ZERO).abs())
                / control.positive("ptratio", 60);
    }

    private double reading(String property, IntToDoubleFunction magnitude) {
        return control.says(property, "a")
                ? IntStream.range(0, watched.phases()).mapToDouble(magnitude).average().orElseThrow()
                : magnitude.applyAsDouble(Control.chosen(control, property, watched.phases(), magnitude));
    }
}
