package org.openhif.iidm;

import com.powsybl.iidm.network.ExponentialLoadModel;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.LoadModel;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ZipLoadModel;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Branch;
import org.openhif.grid.Injection;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.iidm.extensions.VoltageBand;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The equations of equipment that our own extensions describe. */
final class PhaseEquipment {
    private static final List<String> NAMES = List.of(PhaseImpedances.NAME, PhaseConnection.NAME, PhaseWindings.NAME);

    private PhaseEquipment() {
    }

    /** Whether any equipment is described phase by phase. */
    static boolean describes(Network network) {
        return network.getIdentifiables().stream().anyMatch(PhaseEquipment::isDescribed);
    }

    private static boolean isDescribed(Identifiable<?> equipment) {
        return NAMES.stream().anyMatch(name -> equipment.getExtensionByName(name) != null);
    }

    static Branch line(String id, PhaseImpedances line, int bus1, int bus2) {
        int size = line.getPhases1().size();
        ZMatrixRMaj incidence = new ZMatrixRMaj(size, 6);
        ZMatrixRMaj impedance = new ZMatrixRMaj(size, size);
        ZMatrixRMaj shunt = new ZMatrixRMaj(6, 6);
        for (int side = 0; side < 2; side++) {
            List<Phase> phases = side == 0 ? line.getPhases1() : line.getPhases2();
            for (int k = 0; k < size; k++) {
                int row = 3 * side + phases.get(k).ordinal();
                incidence.set(k, row, 1 - 2 * side, 0);
                for (int l = 0; l < size; l++) {
                    impedance.set(k, l, line.getR(k, l), line.getX(k, l));
                    shunt.set(row, 3 * side + phases.get(l).ordinal(), line.getG(k, l) / 2, line.getB(k, l) / 2);
                }
            }
        }
        return new Branch(id, Branch.Kind.LINE, terminals(bus1, bus2), incidence, impedance, shunt, "", 0);
    }

    /**
     * Each winding k on side 2 is a path. With n the voltages at the taps and z the legs of the star equivalent, it is
     * driven by u0 nk / n0 - uk, and Z(k, l) = (z0 + [k = l] zk) nk nl / S. A ratio tap changer acts on all units, as
     * it would on the plain transformer.
     */
    static Branch transformer(String id, PhaseWindings transformer, Taps changer, int bus1, int bus2) {
        if (changer.angle() != 0) {
            throw new InputException("Transformer '" + id + "' has phase windings, which cannot shift the phase by a"
                    + " tap changer");
        }
        List<PhaseWindings.Unit> units = transformer.getUnits();
        int paths = units.stream().mapToInt(unit -> unit.windings().size() - 1).sum();
        ZMatrixRMaj incidence = new ZMatrixRMaj(paths, 6);
        ZMatrixRMaj impedance = new ZMatrixRMaj(paths, paths);
        ZMatrixRMaj shunt = new ZMatrixRMaj(6, 6);
        StringJoiner taps = new StringJoiner(", ", "ratio ", "");
        int first = 0;
        for (PhaseWindings.Unit unit : units) {
            PhaseWindings.Winding primary = unit.windings().getFirst();
            List<PhaseWindings.Winding> others = unit.windings().subList(1, unit.windings().size());
            for (int k = 0; k < others.size(); k++) {
                PhaseWindings.Winding winding = others.get(k);
                double ratio = changer.ratio() * turns(winding) / turns(primary);
                for (int c = 0; c < 3; c++) {
                    incidence.set(first + k, c, across(primary)[c] * ratio, 0);
                    incidence.set(first + k, 3 + c, 0 - across(winding)[c], 0);
                }
                for (int l = 0; l < others.size(); l++) {
                    Complex ohms = changer.impedance(legOf(primary).add(k == l ? legOf(winding) : Complex.ZERO))
                            .multiply(turns(winding) * turns(others.get(l)) / unit.ratedS());
                    impedance.set(first + k, first + l, ohms.getReal(), ohms.getImaginary());
                }
            }
            PhaseWindings.Winding second = others.getFirst();
            add(shunt, 3, across(second), changer.admittance(new Complex(unit.g(), unit.b()))
                    .multiply(unit.ratedS() / Math.pow(turns(second), 2)));
            taps.add(String.format(Locale.ROOT, "%.5f on %s%s", changer.ratio() * second.tap() / primary.tap(),
                    Objects.toString(primary.from(), ""), Objects.toString(primary.to(), "")));
            first += others.size();
        }
        return new Branch(id, Branch.Kind.TRANSFORMER, terminals(bus1, bus2), incidence, impedance, shunt,
                changer.steps().isEmpty() ? taps.toString() : taps + " (" + changer.setting() + ")",
                1e6 * transformer.getUnits().stream().mapToDouble(PhaseWindings.Unit::ratedS).sum());
    }

    private static List<Branch.Terminal> terminals(int bus1, int bus2) {
        return List.of(new Branch.Terminal(bus1, 1), new Branch.Terminal(bus2, 2));
    }

    private static Complex legOf(PhaseWindings.Winding winding) {
        return new Complex(winding.r(), winding.x());
    }

    private static double turns(PhaseWindings.Winding winding) {
        return winding.ratedU() * winding.tap();
    }

    private static double[] across(PhaseWindings.Winding winding) {
        return across(winding.from(), winding.to());
    }

    /** The voltage between two conductors, as factors on those of A, B and C. */
    private static double[] across(@Nullable Phase from, @Nullable Phase to) {
        return Phase.ALL.stream().mapToDouble(phase -> (phase == from ? 1 : 0) - (phase == to ? 1 : 0)).toArray();
    }

    private static void add(ZMatrixRMaj matrix, int offset, double[] across, Complex admittance) {
        for (int k = 0; k < 9; k++) {
            int row = offset + k / 3;
            int column = offset + k % 3;
            Complex part = admittance.multiply(across[k / 3] * across[k % 3]);
            matrix.set(row, column, matrix.getReal(row, column) + part.getReal(),
                    matrix.getImag(row, column) + part.getImaginary());
        }
    }

    /** The legs of equipment that draws this power in all, in VA. */
    static List<Injection.Leg> legs(PhaseConnection<?> connection, Complex power) {
        return connection.getLegs().stream().map(leg -> new Injection.Leg(leg.from(), leg.to(), share(leg, power)))
                .toList();
    }

    /** The 3 by 3 admittance of a shunt whose IIDM admittance is given, in siemens. */
    static ZMatrixRMaj admittance(PhaseConnection<?> connection, Complex admittance) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(3, 3);
        for (PhaseConnection.Leg leg : connection.getLegs()) {
            add(matrix, 0, across(leg.from(), leg.to()), share(leg, admittance).multiply(leg.to() == null ? 3 : 1));
        }
        return matrix;
    }

    private static Complex share(PhaseConnection.Leg leg, Complex whole) {
        return new Complex(leg.activeShare() * whole.getReal(), leg.reactiveShare() * whole.getImaginary());
    }

    /** From IIDM's load model and our voltage band; with neither, constant power. */
    static Injection.Response response(com.powsybl.iidm.network.Injection<?> equipment, List<Injection.Leg> legs) {
        List<Injection.Term> active = Injection.Response.CONSTANT_POWER.active();
        List<Injection.Term> reactive = active;
        LoadModel model = equipment instanceof Load load ? load.getModel().orElse(null) : null;
        if (model instanceof ExponentialLoadModel exponential) {
            active = List.of(new Injection.Term(1, exponential.getNp()));
            reactive = List.of(new Injection.Term(1, exponential.getNq()));
        } else if (model instanceof ZipLoadModel zip) {
            active = polynomial(zip.getC0p(), zip.getC1p(), zip.getC2p());
            reactive = polynomial(zip.getC0q(), zip.getC1q(), zip.getC2q());
        }
        Object extension = equipment.getExtensionByName(VoltageBand.NAME);
        if (!(extension instanceof VoltageBand<?> band) || legs.isEmpty()) {
            return new Injection.Response(active, reactive, 1, 0, 0, Double.POSITIVE_INFINITY, false);
        }
        double nominal = equipment.getTerminal().getVoltageLevel().getNominalV()
                / (legs.getFirst().to() == null ? Math.sqrt(3) : 1);
        return new Injection.Response(active, reactive, band.getRatedU() / nominal, band.getLow(), band.getMin(),
                band.getMax(), band.isRatedAtEdges());
    }

    private static List<Injection.Term> polynomial(double... shares) {
        return IntStream.range(0, shares.length).mapToObj(power -> new Injection.Term(shares[power], power)).toList();
    }
}
