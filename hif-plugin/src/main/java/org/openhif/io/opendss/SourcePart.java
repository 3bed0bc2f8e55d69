package org.openhif.io.opendss;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.TwoWindingsTransformerAdder;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;

/**
 * A voltage source, or one for each phase of a bus. The first is a slack generator on a bus of its own. Each is behind
 * a transformer that has its impedance, and gives it its voltage and angle.
 */
final class SourcePart implements Part {
    /** MW that stand for no limit. */
    private static final double UNLIMITED = 9999;

    private final List<Source> sources = new ArrayList<>();

    SourcePart(Source first) {
        sources.add(first);
    }

    /** Takes a further source if it feeds another phase of the same bus. */
    boolean join(Source next) {
        boolean fits = next.phases() == 1 && next.element().enabled() && sources.stream().allMatch(source ->
                source.phases() == 1 && source.element().enabled() && source.at().bus().equals(next.at().bus())
                        && source.phase() != next.phase());
        return fits && sources.add(next);
    }

    String innerBus() {
        return element().id() + ".emf";
    }

    Element element() {
        return sources.getFirst().element();
    }

    /** A single-phase unit cannot turn its voltage, so a phase shifter feeds it. A lone source needs none. */
    private boolean isTurned(Source source) {
        return sources.size() > 1 && source.lead() != 0;
    }

    private String feedingBus(Source source) {
        return isTurned(source) ? source.element().id() + ".turned" : innerBus();
    }

    void noteAngle(Notes notes) {
        if (sources.size() == 1 && sources.getFirst().phases() == 1 && sources.getFirst().lead() != 0) {
            notes.add("Single-phase sources that take the usual angle of their phase", element().id());
        }
    }

    @Override
    public void plan(Levels levels) {
        double kilovolts = sources.getFirst().kilovolts();
        levels.planSource(innerBus(), kilovolts);
        for (Source source : sources) {
            if (isTurned(source)) {
                levels.planTwin(innerBus(), feedingBus(source));
            }
            levels.planTransformer(feedingBus(source), kilovolts, source.at().bus(), kilovolts);
        }
    }

    @Override
    public void add(Levels levels) {
        Source first = sources.getFirst();
        VoltageLevel level = levels.level(innerBus());
        Generator generator = Levels.attach(level.newGenerator(), element(), innerBus(), element().enabled())
                .setMinP(-UNLIMITED).setMaxP(UNLIMITED).setTargetP(0).setVoltageRegulatorOn(true)
                .setTargetV(first.voltage()).add();
        SlackTerminal.reset(level, generator.getTerminal());
        if (first.phases() == 3) {
            turn(addImpedance(first, level), first.zero(), first.lead());
            return;
        }
        if (sources.stream().noneMatch(this::isTurned)) {
            generator.addExtension(PhaseConnection.class,
                    PhaseConnection.<Generator>wye(sources.stream().map(Source::phase).toArray(Phase[]::new)));
        }
        for (Source source : sources) {
            if (isTurned(source)) {
                turn(newTransformer(level, innerBus(), feedingBus(source), true).setId(source.element().id() + ".angle")
                        .setR(0).setX(0).add(), Complex.ZERO, source.lead());
            }
            addImpedance(source, level).addExtension(PhaseWindings.class, unit(source));
        }
    }

    private TwoWindingsTransformerAdder newTransformer(VoltageLevel level, String from, String to, boolean connected) {
        double kilovolts = sources.getFirst().kilovolts();
        return Levels.attach(level.getSubstation().orElseThrow().newTwoWindingsTransformer(), from, true, to, connected)
                .setFictitious(true).setRatedU1(kilovolts).setRatedU2(kilovolts);
    }

    private TwoWindingsTransformer addImpedance(Source source, VoltageLevel level) {
        return newTransformer(level, feedingBus(source), source.at().bus(),
                source.element().connected(1, source.phases())).setId(source.element().id() + ".impedance")
                .setR(source.positive().getReal()).setX(source.positive().getImaginary()).add();
    }

    /** Makes it two earthed wyes, of which the second leads by some degrees. */
    private static void turn(TwoWindingsTransformer transformer, Complex zero, double degrees) {
        transformer.newExtension(TwoWindingsTransformerFortescueAdder.class).withRz(zero.getReal())
                .withXz(zero.getImaginary()).withFreeFluxes(true).withConnectionType1(WindingConnectionType.Y_GROUNDED)
                .withConnectionType2(WindingConnectionType.Y_GROUNDED).add();
        if (degrees != 0) {
            transformer.newPhaseTapChanger().setTapPosition(0).beginStep().setAlpha(degrees).endStep().add();
        }
    }

    /** With a rating of U squared, per unit is ohms. */
    private PhaseWindings unit(Source source) {
        double inner = sources.getFirst().kilovolts() / Math.sqrt(3);
        double outer = inner * (source.voltage() / sources.getFirst().voltage());
        return new PhaseWindings(List.of(new PhaseWindings.Unit(outer * outer, 0, 0, List.of(
                new PhaseWindings.Winding(TwoSides.ONE, source.phase(), null, inner, 1, 0, 0),
                new PhaseWindings.Winding(TwoSides.TWO, source.phase(), null, outer, 1, source.zero().getReal(),
                        source.zero().getImaginary())))));
    }
}
