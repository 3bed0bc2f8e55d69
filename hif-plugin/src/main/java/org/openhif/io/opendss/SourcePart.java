package org.openhif.io.opendss;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.Phase;

import java.util.List;

/**
 * A voltage source: a slack generator on a bus of its own, behind a transformer of ratio 1 that has the source's
 * impedance and turns the voltage to the source's angle.
 */
final class SourcePart implements Part {
    /** MW that stand for no limit. */
    private static final double UNLIMITED = 9999;

    private final Element element;
    private final int phases;
    private final Nodes at;
    /** Between phases. */
    private final double kilovolts;
    private final Complex positive;
    private final Complex zero;

    SourcePart(Element element, Deck deck) {
        this.element = element;
        phases = element.count("phases", 3, 3);
        at = Nodes.of(element.get("bus1"), phases, phases);
        if (phases == 1 ? at.phase(0, element) == null : !at.startsWithThreePhases()) {
            throw element.error("a source is modelled only on one phase, or on nodes 1.2.3");
        }
        if (element.has("bus2") && Nodes.of(element.get("bus2"), phases, phases).nodes().stream().anyMatch(n -> n != 0)
                || element.says("sequence", "n", "z")) {
            throw element.error("a source is modelled only with an earthed star point and a positive sequence");
        }
        if (element.positive("frequency", deck.frequency()) != deck.frequency()) {
            throw element.error("its frequency is not that of the deck; set DefaultBaseFrequency before the circuit");
        }
        double base = element.positive("basekv", 115);
        kilovolts = base * (phases == 1 ? Math.sqrt(3) : 1);
        String given = element.latest("mvasc3", "mvasc1", "isc3", "isc1", "r1", "x1", "r0", "x0", "z1", "z0", "puz1",
                "puz0");
        double ohms = base * base / element.positive("basemva", 100);
        if (element.says("model", "i")) {
            positive = (element.has("puzideal") ? element.complex("puzideal") : new Complex(1e-6, 1e-3)).multiply(ohms);
            zero = positive;
        } else if (given.isEmpty() || given.contains("sc")) {
            boolean amperes = given.startsWith("isc");
            double three = amperes ? Math.sqrt(3) * base * element.positive("isc3", 10041) / 1e3
                    : element.positive("mvasc3", 2000);
            double one = amperes ? kilovolts / Math.sqrt(3) * element.positive("isc1", 10543) / 1e3
                    * (phases == 1 ? 1 : 3) : element.positive("mvasc1", 2100);
            positive = ComplexUtils.polar2Complex(base * base / three, Math.atan(element.number("x1r1", 4)));
            Complex loop = zeroSequence(3 * base * base / one);
            zero = phases == 1 ? positive.multiply(2).add(loop).divide(3) : loop;
        } else {
            positive = impedance("1", new Complex(1.6038, 6.4151), ohms);
            zero = phases == 1 ? positive
                    : impedance("0", element.has("z1") || element.has("puz1") ? positive : new Complex(1.796, 5.3881),
                            ohms);
            if (impedance("2", positive, ohms).subtract(positive).abs() > 1e-6 * positive.abs()) {
                throw element.error("a negative-sequence impedance unlike the positive one is not modelled");
            }
        }
    }

    private Complex impedance(String sequence, Complex otherwise, double baseOhms) {
        if (element.has("puz" + sequence)) {
            return element.complex("puz" + sequence).multiply(baseOhms);
        }
        Complex whole = element.has("z" + sequence) ? element.complex("z" + sequence) : otherwise;
        return new Complex(element.number("r" + sequence, whole.getReal()),
                element.number("x" + sequence, whole.getImaginary()));
    }

    /** The z0 of the stated X/R for which |2 z1 + z0| is the impedance of an earth fault's loop. */
    private Complex zeroSequence(double loop) {
        Complex direction = ComplexUtils.polar2Complex(1, Math.atan(element.number("x0r0", 3)));
        Complex turned = positive.multiply(2).divide(direction);
        double size = Math.sqrt(loop * loop - Math.pow(turned.getImaginary(), 2)) - turned.getReal();
        if (Double.isNaN(size)) {
            throw element.error("no impedance gives its single-phase short circuit together with its three-phase one");
        }
        return direction.multiply(size);
    }

    String innerBus() {
        return element.id() + ".emf";
    }

    Element element() {
        return element;
    }

    @Override
    public void plan(Levels levels) {
        levels.planSource(innerBus(), kilovolts);
        levels.planTransformer(innerBus(), kilovolts, at.bus(), kilovolts);
    }

    @Override
    public void add(Levels levels) {
        VoltageLevel level = levels.level(innerBus());
        Generator generator = Levels.attach(level.newGenerator(), element, innerBus(), element.enabled())
                .setMinP(-UNLIMITED).setMaxP(UNLIMITED).setTargetP(0).setVoltageRegulatorOn(true)
                .setTargetV(kilovolts * element.positive("pu", 1)).add();
        SlackTerminal.reset(level, generator.getTerminal());
        TwoWindingsTransformer impedance = Levels.attach(level.getSubstation().orElseThrow()
                        .newTwoWindingsTransformer(), innerBus(), true, at.bus(), element.connected(1, phases))
                .setId(element.id() + ".impedance").setFictitious(true).setRatedU1(kilovolts).setRatedU2(kilovolts)
                .setR(positive.getReal()).setX(positive.getImaginary()).add();
        if (phases == 1) {
            addSinglePhase(generator, impedance);
            return;
        }
        impedance.newExtension(TwoWindingsTransformerFortescueAdder.class).withRz(zero.getReal())
                .withXz(zero.getImaginary()).withFreeFluxes(true).withConnectionType1(WindingConnectionType.Y_GROUNDED)
                .withConnectionType2(WindingConnectionType.Y_GROUNDED).add();
        if (element.number("angle", 0) != 0) {
            impedance.newPhaseTapChanger().setTapPosition(0).beginStep().setAlpha(element.number("angle", 0)).endStep()
                    .add();
        }
    }

    /** It takes the angle of its phase. With a rating of U squared, per unit is ohms. */
    private void addSinglePhase(Generator generator, TwoWindingsTransformer impedance) {
        Phase phase = Phase.ALL.get(at.node(0) - 1);
        double toEarth = kilovolts / Math.sqrt(3);
        generator.addExtension(PhaseConnection.class, PhaseConnection.<Generator>wye(phase));
        impedance.addExtension(PhaseWindings.class, new PhaseWindings(List.of(new PhaseWindings.Unit(toEarth * toEarth,
                0, 0, List.of(new PhaseWindings.Winding(TwoSides.ONE, phase, null, toEarth, 1, 0, 0),
                new PhaseWindings.Winding(TwoSides.TWO, phase, null, toEarth, 1, zero.getReal(),
                        zero.getImaginary()))))));
    }
}
