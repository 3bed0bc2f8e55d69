package org.openhif.io.opendss;

import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerPhaseAngleClockAdder;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;

import java.util.List;

/** An earthing transformer of single-phase units, as the YNd transformer that is the same from outside. */
final class EarthingPart implements Part {
    private final EarthingBank bank;
    /** The first unit, whose id stands for all three. */
    private final Element element;
    private final List<Winding> windings;
    private final Neutral neutral;

    EarthingPart(EarthingBank bank, StarPoints stars) {
        this.bank = bank;
        element = bank.units().getFirst().element();
        windings = bank.units().stream().flatMap(unit -> unit.windings().stream()).toList();
        if (bank.units().stream().map(EarthingPart::inService).distinct().count() > 1) {
            throw element.error("the three units of an earthing transformer can only be switched together");
        }
        for (Winding winding : windings) {
            if (winding.at().node(1) != 0 && winding.owner().number(Element.key("rneut", winding.number()), -1) >= 0) {
                throw winding.owner().error("state the impedance of its star point as a reactor, not as Rneut");
            }
        }
        neutral = bank.star().equals(Nodes.EARTH) ? Neutral.SOLID : stars.claim(bank.star(), element);
        for (String node : bank.units().stream().flatMap(unit -> unit.spareNodes().stream()).distinct().toList()) {
            if (!node.equals(bank.star()) && !stars.claim(node, element).floats()) {
                throw element.error("a reactor earths " + node + ", which is not its star point " + bank.star());
            }
        }
    }

    private static boolean inService(EarthingBank.Unit unit) {
        return unit.windings().stream().allMatch(Winding::connected);
    }

    private String deltaBus() {
        return element.id() + ".delta";
    }

    @Override
    public void plan(Levels levels) {
        levels.planTwin(bank.bus(), deltaBus());
    }

    @Override
    public void add(Levels levels) {
        for (Winding winding : windings) {
            String bus = winding.at().bus();
            if (!bus.equals(bank.bus()) && levels.has(bus)
                    && winding.at().nodes().stream().anyMatch(node -> node > 0 && node <= 3)) {
                throw element.error("single-phase units with a star point of their own are modelled only with an idle"
                        + " delta, but bus '" + bus + "' has other equipment; state them as one three-phase"
                        + " transformer");
            }
        }
        VoltageLevel level = levels.level(bank.bus());
        Complex zero = bank.zeroSequence();
        TwoWindingsTransformer transformer = Levels.attach(level.getSubstation().orElseThrow()
                        .newTwoWindingsTransformer(), bank.bus(), inService(bank.units().getFirst()), deltaBus(), true)
                .setId(element.id()).setName(element.name())
                .setRatedS(bank.units().stream().mapToDouble(EarthingBank.Unit::megavoltAmperes).sum())
                .setRatedU1(level.getNominalV()).setRatedU2(level.getNominalV())
                .setR(zero.getReal()).setX(zero.getImaginary())
                .setG(bank.core().getReal()).setB(bank.core().getImaginary()).add();
        transformer.newExtension(TwoWindingsTransformerFortescueAdder.class).withFreeFluxes(true)
                .withRz(zero.getReal()).withXz(zero.getImaginary())
                .withConnectionType1(neutral.connection()).withConnectionType2(WindingConnectionType.DELTA)
                .withGroundingR1(neutral.ohms().getReal()).withGroundingX1(neutral.ohms().getImaginary()).add();
        transformer.newExtension(TwoWindingsTransformerPhaseAngleClockAdder.class).withPhaseAngleClock(1).add();
        neutral.describe(transformer, 1);
    }
}
