package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.Optional;

/** A RegControl: it moves a tap until the voltage, less the drop of a model of the line, is within a band. */
final class Regulator implements Control {
    /** OpenDSS makes this part of the change that seems needed, then looks again. */
    private static final double CAUTION = 0.7;

    private final Element control;
    private final TransformerPart transformer;
    private final Winding watched;
    private final Winding tapped;

    Regulator(Element control, TransformerPart transformer) {
        this.control = control;
        this.transformer = transformer;
        Value first = control.get("transformer").with("1");
        watched = transformer.winding(control.find("winding").orElse(first));
        tapped = transformer.winding(control.find("tapwinding").orElse(first));
        transformer.regulate(tapped);
    }

    static void set(Element control, String property, Value value, Deck deck) {
        control.put(property, value);
        switch (property) {
            case "winding" -> control.put("tapwinding", value);
            case "ptratio" -> control.put("remoteptratio", value);
            case "tapnum" -> {
                Element transformer = deck.get("transformer", control.get("transformer"));
                int winding = control.count("tapwinding", 1, WindingSettings.MAX_WINDINGS);
                double max = transformer.positive(Element.key("maxtap", winding), 1.1);
                double min = transformer.positive(Element.key("mintap", winding), 0.9);
                double step = (max - min) / transformer.positive(Element.key("numtaps", winding), 32);
                transformer.put(Element.key("tap", winding),
                        Math.max(min, Math.min(max, (max + min) / 2 + value.number() * step)));
                transformer.put(Element.key(WindingSettings.TAP_SET, winding), value);
            }
            default -> { }
        }
    }

    boolean tapIsSet() {
        return tapped.owner().has(Element.key(WindingSettings.TAP_SET, tapped.number()));
    }

    boolean isLocked() {
        return control.number("maxtapchange", 16) < 1;
    }

    @Override
    public Optional<Action> sample(Solution solution) {
        double boost = boost(solution);
        int needed = (int) Math.rint(boost * control.positive("ptratio", 60) / (1e3 * watched.kilovolts())
                / tapped.step()) * (tapped.equals(watched) ? 1 : -1);
        int direction = Integer.signum(needed);
        int positions = direction * Math.min(TransformerPart.room(tapped, direction),
                (int) Math.clamp(CAUTION * Math.abs(needed), 1, control.number("maxtapchange", 16)));
        double delay = control.number("delay", 15) / (control.flag("inversetime")
                ? Math.min(10, 2 * Math.abs(boost) / control.positive("band", 3)) : 1);
        return positions == 0 ? Optional.empty() : Optional.of(
                new Action(control.id(), delay, () -> transformer.move(solution.network(), tapped, positions)));
    }

    /** The volts that are missing at the relay; zero within the band, or with no supply. */
    private double boost(Solution solution) {
        Part.End end = transformer.end(watched.number()).orElseThrow();
        if ((control.flag("reversible") || control.flag("cogen"))
                && solution.power(end).getReal() > 1e3 * control.number("revthreshold", 100)) {
            throw control.error("power flows back through it, and its reverse mode is not modelled; set its tap");
        }
        int phases = watched.phases();
        boolean remote = control.has("bus");
        Nodes at = remote ? Nodes.of(control.get("bus"), phases, phases + 1) : watched.at();
        if (solution.model().bus(at.bus()).isEmpty()) {
            throw control.get("bus").error("names no bus of the circuit");
        }
        int coil = Control.chosen(control, "ptphase", phases, k -> across(solution, at, k).abs());
        Complex voltage = across(solution, at, coil).divide(control.positive(remote ? "remoteptratio" : "ptratio", 60));
        double local = across(solution, watched.at(), remote ? 0 : coil).abs() / control.positive("ptratio", 60);
        double limit = control.number("vlimit", 0);
        if (limit > 0 && local > limit) {
            return limit - local;
        }
        // The current is into the transformer, so adding its drop looks down the line.
        Complex current = remote ? Complex.ZERO : solution.current(end, coil).divide(control.positive("ctprim", 300));
        double seen = control.number("ldc_z", 0) != 0 ? voltage.abs() - current.abs() * control.number("ldc_z", 0)
                : voltage.add(current.multiply(new Complex(control.number("r", 0), control.number("x", 0)))).abs();
        double missing = control.number("vreg", 120) - seen;
        return local > 0 && Math.abs(missing) > control.number("band", 3) / 2 ? missing : 0;
    }

    private Complex across(Solution solution, Nodes at, int coil) {
        return solution.voltage(at, coil).subtract(solution.voltage(at, watched.end(coil)));
    }
}
