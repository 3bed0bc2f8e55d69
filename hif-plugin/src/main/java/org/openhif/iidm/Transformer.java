package org.openhif.iidm;

import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.extensions.ThreeWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.ThreeWindingsTransformerPhaseAngleClock;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerPhaseAngleClock;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.openhif.grid.Branch;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A two-winding transformer, or one leg of a three-winding one, as IIDM defines it: from side 1 an ideal ratio k, the
 * magnetising admittance, then the series impedance, so that {@code z i = k v1 - v2}. The negative sequence has the
 * conjugate ratio, and the zero sequence follows the winding connections.
 *
 * @param ratedRatio  the rated voltage of side 2 over that of side 1
 * @param clock       the hours, of 30 degrees, by which side 2 lags
 * @param impedance   ohms at side 2, before the taps' corrections
 * @param magnetising siemens at side 2, likewise
 * @param starPoints  those that are earthed through an impedance
 * @param rating      VA
 */
record Transformer(String id, double ratedRatio, int clock, Complex impedance, Complex magnetising, Taps taps,
                   Earthing earthing, List<StarPoint> starPoints, double rating) {
    /** The short-circuit voltage from which a rating is guessed where the file states none. */
    private static final double USUAL_IMPEDANCE = 0.06;
    /** An orthonormal basis of the phase currents that add up to zero. */
    private static final double[][] THREE_WIRES = {
        {2 / Math.sqrt(6), -1 / Math.sqrt(6), -1 / Math.sqrt(6)}, {0, 1 / Math.sqrt(2), -1 / Math.sqrt(2)}};

    static Transformer of(TwoWindingsTransformer source) {
        TwoWindingsTransformerPhaseAngleClock hours = source.getExtension(TwoWindingsTransformerPhaseAngleClock.class);
        TwoWindingsTransformerFortescue sequences = source.getExtension(TwoWindingsTransformerFortescue.class);
        int clock = hours == null ? 0 : hours.getPhaseAngleClock();
        return new Transformer(source.getId(), source.getRatedU2() / source.getRatedU1(), clock,
                new Complex(source.getR(), source.getX()), new Complex(source.getG(), source.getB()),
                Taps.of(source.getId(), source.getRatioTapChanger(), source.getPhaseTapChanger()),
                Earthing.of(sequences, clock), StarPoint.of(source),
                rating(source.getRatedS(), source.getRatedU2(), source.getR(), source.getX()));
    }

    /** Side 2 of a leg is the star bus, which is in phase with the first leg. */
    static Transformer of(ThreeWindingsTransformer source, ThreeWindingsTransformer.Leg leg) {
        ThreeWindingsTransformerPhaseAngleClock hours =
                source.getExtension(ThreeWindingsTransformerPhaseAngleClock.class);
        ThreeWindingsTransformerFortescue sequences = source.getExtension(ThreeWindingsTransformerFortescue.class);
        int index = leg.getSide().ordinal();
        int lag = hours == null ? 0 : List.of(0, hours.getPhaseAngleClockLeg2(), hours.getPhaseAngleClockLeg3())
                .get(index);
        return new Transformer(source.getId(), source.getRatedU0() / leg.getRatedU(), Math.floorMod(-lag, 12),
                new Complex(leg.getR(), leg.getX()), new Complex(leg.getG(), leg.getB()),
                Taps.of(source.getId(), leg.getRatioTapChanger(), leg.getPhaseTapChanger()),
                Earthing.ofLeg(sequences == null ? null
                        : List.of(sequences.getLeg1(), sequences.getLeg2(), sequences.getLeg3()).get(index), lag),
                StarPoint.of(source).stream().filter(star -> star.side() == index + 1).toList(),
                rating(leg.getRatedS(), source.getRatedU0(), leg.getR(), leg.getX()));
    }

    private static double rating(double megavoltAmperes, double kilovolts, double r, double x) {
        double rating = megavoltAmperes > 0 ? megavoltAmperes
                : USUAL_IMPEDANCE * kilovolts * kilovolts / Math.hypot(r, x);
        return Double.isFinite(rating) ? 1e6 * rating : 0;
    }

    Branch branch(Branch.Terminal first, Branch.Terminal second, boolean balanced) {
        double ratio = ratedRatio * taps.ratio();
        double angle = taps.angle() - Math.toRadians(30.0 * clock);
        Complex series = taps.impedance(impedance);
        Complex core = taps.admittance(magnetising).multiply(ratio * ratio);
        Matrices.Entries shunt = balanced ? Matrices.diagonal(1, core)
                : Matrices.symmetric(earthing.coreEarths() ? core : Complex.ZERO, core);
        ZMatrixRMaj turns = balanced ? positiveSequence(ratio, angle) : turns(ratio, angle);
        Complex zero = turns.numRows < 3 ? series
                : taps.impedance(Lines.zeroSequence(earthing.rz(), earthing.xz(), impedance))
                        .add(earthing.first().zeroSequence().multiply(ratio * ratio))
                        .add(earthing.second().zeroSequence());
        return new Branch(id, Branch.Kind.TRANSFORMER, List.of(first, second), turns,
                Matrices.of(turns.numRows, turns.numRows, Matrices.symmetric(zero, series)),
                Matrices.of(6, 6, (row, column) -> row < 3 && column < 3 ? shunt.at(row, column) : Complex.ZERO),
                setting(), rating);
    }

    private String setting() {
        return taps.setting() + starPoints.stream()
                .map(star -> ", " + star.setting() + (starPoints.size() > 1 ? " at side " + star.side() : ""))
                .collect(Collectors.joining());
    }

    private static ZMatrixRMaj positiveSequence(double ratio, double angle) {
        ZMatrixRMaj turns = new ZMatrixRMaj(1, 6);
        turns.set(0, 0, ratio * Math.cos(angle), ratio * Math.sin(angle));
        turns.set(0, 3, -1, 0);
        return turns;
    }

    /** A path for each limb of the core, or two where no zero-sequence current can flow. */
    private ZMatrixRMaj turns(double ratio, double angle) {
        boolean earthed1 = earthing.first().earthed();
        boolean earthed2 = earthing.second().earthed();
        // Two hours on are four hours back with the windings reversed, and only the reversal moves the zero sequence.
        double polarity = clock / 2 % 2 == 0 ? 1 : -1;
        // A limb belongs to a phase of the earthed side.
        boolean limbsOfSide1 = earthed1 && !earthed2;
        Matrices.Entries side1 = limbsOfSide1 ? Matrices.turning(ratio, ratio, 0)
                : Matrices.turning(earthed1 ? polarity * ratio : 0, ratio, angle);
        Matrices.Entries side2 = Matrices.turning(earthed2 ? 1 : 0, 1, limbsOfSide1 ? -angle : 0);
        Matrices.Entries limbs = (limb, column) -> column < 3 ? side1.at(limb, column)
                : side2.at(limb, column - 3).negate();
        return earthing.conducts() ? Matrices.of(3, 6, limbs) : Matrices.of(2, 6, (path, column) -> new Complex(
                IntStream.range(0, 3).mapToDouble(limb -> THREE_WIRES[path][limb] * limbs.at(limb, column).getReal())
                        .sum()));
    }
}
