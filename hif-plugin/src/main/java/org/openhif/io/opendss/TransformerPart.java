package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.RatioTapChangerAdder;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerPhaseAngleClockAdder;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.extensions.PhaseWindings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A transformer or regulator. Two windings, or three of which the last two share a bus (a centre tap), make one IIDM
 * transformer. Three windings on three buses make three, which meet at an inner star bus.
 */
final class TransformerPart implements Part {
    private final Element element;
    private final List<Winding> windings = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();
    private final double megavoltAmperes;
    private final Set<Winding> regulated = new HashSet<>();

    /** One IIDM transformer. The core's admittance, in per unit, is on its side 2. */
    private record Piece(String id, Winding first, List<Winding> others, Complex core) {
        Winding second() {
            return others.getFirst();
        }

        boolean has(Winding winding) {
            return first.equals(winding) || others.contains(winding);
        }
    }

    TransformerPart(Element element, StarPoints stars) {
        this.element = element;
        int count = WindingSettings.windings(element);
        if (count < 2 || count > WindingSettings.MAX_WINDINGS) {
            throw element.error("only two or three windings are modelled");
        }
        megavoltAmperes = element.positive(Element.key("kva", 1), 1000) / 1e3;
        // The default of XHT takes effect only once some reactance is given.
        double[] opposite = {element.number("xlt", 30), element.number("xht", element.has("xhl")
                || element.has("xlt") ? 35 : 30), element.number("xhl", 7)};
        for (int k = 1; k <= count; k++) {
            double reactance = count == 2 ? opposite[2] / 2 : Arrays.stream(opposite).sum() / 2 - opposite[k - 1];
            windings.add(Winding.of(element, k, deltaTurn(),
                    new Complex(element.number(Element.key("%r", k), 0.2), reactance).divide(100), stars));
        }
        Complex core = core(element);
        Winding first = windings.getFirst();
        if (count == 2 || windings.get(1).at().bus().equals(windings.get(2).at().bus())) {
            pieces.add(new Piece(element.id(), first, windings.subList(1, count), core));
            return;
        }
        Nodes inner = new Nodes(element.id() + ".star",
                IntStream.rangeClosed(1, first.phases() + 1).mapToObj(k -> k > first.phases() ? 0 : k).toList());
        Winding star = new Winding(element, 0, inner, 0, first.kilovolts(), Complex.ZERO, Neutral.SOLID);
        pieces.add(new Piece(element.id() + ".1", first, List.of(star), Complex.ZERO));
        // OpenDSS puts the core across the terminals of the second winding.
        pieces.add(new Piece(element.id() + ".2", star, List.of(windings.get(1)), core));
        pieces.add(new Piece(element.id() + ".3", star, List.of(windings.get(2)), Complex.ZERO));
    }

    /** The admittance of a transformer's core, in per unit. */
    static Complex core(Element transformer) {
        return new Complex(transformer.number("%noloadloss", 0), 0 - transformer.number("%imag", 0)).divide(100);
    }

    /** Between a wye and a delta the low voltage lags by 30 degrees, unless the deck says that it leads. */
    private int deltaTurn() {
        boolean firstIsDelta = element.isDelta(Element.key("conn", 1));
        if (firstIsDelta == element.isDelta(Element.key("conn", 2))) {
            return 1;
        }
        boolean firstIsHigh = element.positive(Element.key("kv", 1), 12.47)
                >= element.positive(Element.key("kv", 2), 12.47);
        return (firstIsDelta == firstIsHigh) == element.says("leadlag", "le", "e") ? 1 : -1;
    }

    Winding winding(Value number) {
        return windings.get(number.integer(1, windings.size()) - 1);
    }

    /** Whether a winding after the first has no end on earth. */
    boolean mayFloat() {
        return windings.stream().skip(1).anyMatch(winding -> winding.turn() != 0 || !winding.at().nodes().contains(0));
    }

    private Piece piece(Winding winding) {
        return pieces.stream().filter(piece -> piece.has(winding)).findFirst().orElseThrow();
    }

    /** Gives a winding a tap changer, whose positions count from neutral. */
    void regulate(Winding winding) {
        Piece piece = piece(winding);
        if (regulated.stream().anyMatch(piece::has) || piece.others().size() > 1 && !piece.first().equals(winding)) {
            throw element.error("only one control, on a whole winding, is modelled");
        }
        if (!(winding.step() > 0)) {
            throw element.error("maxtap must be above mintap");
        }
        regulated.add(winding);
    }

    private static int position(Winding winding) {
        return (int) Math.round((winding.tap() - 1) / winding.step());
    }

    /** How many positions a tap can move up (1) or down (-1). */
    static int room(Winding winding, int direction) {
        double limit = direction > 0 ? winding.setting("maxtap", 1.1) : winding.setting("mintap", 0.9);
        return (int) Math.clamp(direction * (limit - winding.tap()) / winding.step() + 1e-6, 0, 1000);
    }

    /** Moves a tap in the network and in the deck. */
    void move(Network network, Winding winding, int positions) {
        var changer = network.getTwoWindingsTransformer(piece(winding).id()).getRatioTapChanger();
        changer.setTapPosition(changer.getTapPosition() + positions);
        element.put(Element.key("tap", winding.number()), winding.tap() + positions * winding.step());
    }

    @Override
    public void plan(Levels levels) {
        pieces.forEach(piece -> levels.planTransformer(piece.first().at().bus(), piece.first().busKilovolts(),
                piece.second().at().bus(), piece.second().busKilovolts()));
    }

    @Override
    public void add(Levels levels) {
        pieces.forEach(piece -> add(piece, levels));
    }

    /** The part of a tap that no tap changer holds. */
    private double fixedTap(Winding winding) {
        return regulated.contains(winding) ? 1 : winding.tap();
    }

    private void add(Piece piece, Levels levels) {
        Winding first = piece.first();
        Winding second = piece.second();
        double ratedU2 = second.busKilovolts() * fixedTap(second);
        double ohms = ratedU2 * ratedU2 / megavoltAmperes;
        Complex series = first.impedance().add(second.impedance().divide(piece.others().size())).multiply(ohms);
        TwoWindingsTransformer transformer = Levels.attach(levels.level(first.at().bus()).getSubstation().orElseThrow()
                        .newTwoWindingsTransformer(), first.at().bus(), first.connected(), second.at().bus(),
                        second.connected()).setId(piece.id()).setName(element.name()).setRatedS(megavoltAmperes)
                .setRatedU1(first.busKilovolts() * fixedTap(first)).setRatedU2(ratedU2)
                .setR(series.getReal()).setX(series.getImaginary())
                .setG(piece.core().getReal() / ohms).setB(piece.core().getImaginary() / ohms).add();
        boolean standard = first.phases() == 3 && piece.others().size() == 1 && first.at().startsWithThreePhases()
                && second.at().startsWithThreePhases();
        if (standard) {
            addVectorGroup(transformer, first, second);
        }
        // Single-phase units cannot share a star point of their own, which the vector group can.
        if (!standard || !first.hasOwnStarPoint() && !second.hasOwnStarPoint()) {
            transformer.addExtension(PhaseWindings.class, units(piece));
        }
        regulated.stream().filter(piece::has)
                .forEach(winding -> addTapChanger(transformer, winding, winding.equals(first)));
    }

    private PhaseWindings units(Piece piece) {
        int phases = piece.first().phases();
        return new PhaseWindings(IntStream.range(0, phases).mapToObj(coil -> new PhaseWindings.Unit(
                megavoltAmperes / phases, piece.core().getReal(), piece.core().getImaginary(), Stream.concat(
                        Stream.of(piece.first().coil(TwoSides.ONE, coil, fixedTap(piece.first()))),
                        piece.others().stream().map(other -> other.coil(TwoSides.TWO, coil, fixedTap(other))))
                .toList())).toList());
    }

    private static void addVectorGroup(TwoWindingsTransformer transformer, Winding first, Winding second) {
        Complex neutral1 = first.neutral().ohms();
        Complex neutral2 = second.neutral().ohms();
        transformer.newExtension(TwoWindingsTransformerFortescueAdder.class).withFreeFluxes(true)
                .withRz(transformer.getR()).withXz(transformer.getX())
                .withConnectionType1(first.connection()).withConnectionType2(second.connection())
                .withGroundingR1(neutral1.getReal()).withGroundingX1(neutral1.getImaginary())
                .withGroundingR2(neutral2.getReal()).withGroundingX2(neutral2.getImaginary()).add();
        first.neutral().describe(transformer, 1);
        second.neutral().describe(transformer, 2);
        // The coil of a delta leads its phase by 30 degrees times its turn.
        if (first.turn() != second.turn()) {
            transformer.newExtension(TwoWindingsTransformerPhaseAngleClockAdder.class)
                    .withPhaseAngleClock(Math.floorMod(second.turn() - first.turn(), 12)).add();
        }
    }

    /** Per-unit impedances stay as they are, so ohms at side 2 follow the square of that side's tap. */
    private static void addTapChanger(TwoWindingsTransformer transformer, Winding winding, boolean onSide1) {
        int below = room(winding, -1);
        RatioTapChangerAdder adder = transformer.newRatioTapChanger().setLoadTapChangingCapabilities(true)
                .setLowTapPosition(position(winding) - below).setTapPosition(position(winding));
        for (int k = -below; k <= room(winding, 1); k++) {
            double tap = winding.tap() + k * winding.step();
            double square = onSide1 ? 1 : tap * tap;
            adder.beginStep().setRho(onSide1 ? 1 / tap : tap).setR(100 * (square - 1)).setX(100 * (square - 1))
                    .setG(100 * (1 / square - 1)).setB(100 * (1 / square - 1)).endStep();
        }
        adder.add();
    }

    @Override
    public Optional<End> end(int terminal) {
        return windings.stream().filter(winding -> winding.number() == terminal).findFirst().map(winding -> new End(
                piece(winding).id(), piece(winding).first().equals(winding) ? 0 : 1, winding.at(), winding.phases()));
    }
}
