package org.openhif.iidm;

import com.powsybl.iidm.network.AcDcConverter;
import com.powsybl.iidm.network.Battery;
import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.LccConverterStation;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.StaticVarCompensator;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.VoltageSourceConverter;
import com.powsybl.iidm.network.VscConverterStation;
import com.powsybl.iidm.network.extensions.GeneratorFortescue;
import com.powsybl.iidm.network.extensions.LoadAsymmetrical;
import com.powsybl.iidm.network.extensions.LoadConnectionType;
import com.powsybl.iidm.network.util.HvdcUtils;
import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Injection;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The set points and connections of the equipment whose current is unknown. */
final class Injections {
    /** In per unit: a lower voltage target is none. Exports give stopped units targets such as 0.001 kV. */
    private static final double PLACEHOLDER = 0.1;

    private Injections() {
    }

    /**
     * What the network file plans for an injection.
     *
     * @param power   VA drawn by all phases together
     * @param voltage V phase to earth that it holds at its own bus; NaN if it regulates none
     */
    record Schedule(Complex power, double voltage, Supply supply) {
        private Schedule(double megawatts, double megavars, double voltage, Supply supply) {
            this(voltAmperes(megawatts, megavars), voltage, supply);
        }
    }

    /** Whether equipment can energise a network. */
    enum Supply {
        NONE,
        /** Generation that follows the voltage of others, and trips without it. */
        FOLLOWING,
        FORMING
    }

    /** Empty if the equipment is of no known kind. */
    static Optional<Schedule> schedule(Connectable<?> equipment, Terminal terminal) {
        double none = Double.NaN;
        return Optional.ofNullable(switch (equipment) {
            case Load load -> new Schedule(load.getP0(), load.getQ0(), none, Supply.NONE);
            case Generator unit -> generation(unit.getTargetP(), unit.getTargetQ(),
                    held(unit.isVoltageRegulatorOn(), unit.getTargetV(), terminal, unit.getRegulatingTerminal()));
            case Battery battery -> generation(battery.getTargetP(), battery.getTargetQ(), none);
            case StaticVarCompensator svc -> compensator(svc);
            case VscConverterStation vsc -> generation(HvdcUtils.getConverterStationTargetP(vsc),
                    vsc.getReactivePowerSetpoint(),
                    held(vsc.isVoltageRegulatorOn(), vsc.getVoltageSetpoint(), terminal, vsc.getRegulatingTerminal()));
            case LccConverterStation lcc -> new Schedule(HvdcUtils.getConverterStationTargetP(lcc),
                    HvdcUtils.getLccConverterStationLoadTargetQ(lcc), none, Supply.NONE);
            case AcDcConverter<?> converter -> new Schedule(terminal.getP(), terminal.getQ(), none,
                    converter instanceof VoltageSourceConverter ? Supply.FOLLOWING : Supply.NONE);
            default -> isBoundaryLine(equipment) ? boundary(equipment, terminal) : null;
        });
    }

    private static Schedule generation(double megawatts, double megavars, double voltage) {
        return new Schedule(-megawatts, -megavars, voltage, Double.isNaN(voltage) ? Supply.FOLLOWING : Supply.FORMING);
    }

    private static Schedule compensator(StaticVarCompensator svc) {
        boolean onVoltage = svc.getRegulationMode() == StaticVarCompensator.RegulationMode.VOLTAGE;
        return new Schedule(0, svc.isRegulating() && !onVoltage ? svc.getReactivePowerSetpoint() : 0,
                held(svc.isRegulating() && onVoltage, svc.getVoltageSetpoint(), svc.getTerminal(),
                        svc.getRegulatingTerminal()), Supply.NONE);
    }

    /** The target for a remote bus is held at the equipment's own bus, in per unit. NaN if there is none. */
    private static double held(boolean regulating, double kilovolts, Terminal own, Terminal regulated) {
        double nominal = regulating ? regulated.getVoltageLevel().getNominalV() : Double.NaN;
        return kilovolts > PLACEHOLDER * nominal
                ? Buses.toEarth(kilovolts) * own.getVoltageLevel().getNominalV() / nominal : Double.NaN;
    }

    /** PowSyBl renames the class and its type from one version to the next, so neither can be linked to. */
    private static boolean isBoundaryLine(Connectable<?> equipment) {
        return Set.of("DANGLING_LINE", "BOUNDARY_LINE").contains(equipment.getType().name());
    }

    private static Schedule boundary(Connectable<?> line, Terminal terminal) {
        boolean solved = !Double.isNaN(terminal.getP() + terminal.getQ());
        return new Schedule(solved ? terminal.getP() : property(line, "getP0"),
                solved ? terminal.getQ() : property(line, "getQ0"), Double.NaN, Supply.FORMING);
    }

    private static double property(Connectable<?> line, String getter) {
        try {
            for (Class<?> type : line.getClass().getInterfaces()) {
                if (Connectable.class.isAssignableFrom(type)) {
                    return (Double) type.getMethod(getter).invoke(line);
                }
            }
            return Double.NaN;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot call " + getter + " on '" + line.getId() + "'", e);
        }
    }

    static Injection.Response response(Connectable<?> equipment) {
        return equipment instanceof com.powsybl.iidm.network.Injection<?> injection
                ? PhaseEquipment.response(injection, legs(equipment, Complex.ZERO, false))
                : Injection.Response.CONSTANT_POWER;
    }

    static List<Injection.Leg> legs(Connectable<?> equipment, Complex power, boolean balanced) {
        Optional<PhaseConnection<?>> connection = Conductors.connection(equipment);
        if (connection.isPresent()) {
            return PhaseEquipment.legs(connection.get(), power);
        }
        LoadAsymmetrical by = equipment instanceof Load load ? load.getExtension(LoadAsymmetrical.class) : null;
        if (by != null) {
            // Each phase draws a third of the load's power plus its own offset.
            return legs(List.of(power.add(voltAmperes(by.getDeltaPa(), by.getDeltaQa())),
                            power.add(voltAmperes(by.getDeltaPb(), by.getDeltaQb())),
                            power.add(voltAmperes(by.getDeltaPc(), by.getDeltaQc()))),
                    by.getConnectionType() == LoadConnectionType.DELTA, balanced);
        }
        GeneratorFortescue data = equipment instanceof Generator unit ? unit.getExtension(GeneratorFortescue.class)
                : null;
        boolean threeWire = data != null && !data.isGrounded();
        return legs(List.of(power, power, power), threeWire, balanced);
    }

    /** @param tripled three times the power of each leg */
    static List<Injection.Leg> legs(List<Complex> tripled, boolean delta, boolean balanced) {
        if (balanced) {
            Complex mean = tripled.stream().reduce(Complex.ZERO, Complex::add).divide(9);
            return List.of(new Injection.Leg(Phase.A, null, mean));
        }
        return Phase.ALL.stream().map(phase -> new Injection.Leg(phase, delta ? phase.next() : null,
                tripled.get(phase.ordinal()).divide(3))).toList();
    }

    static Complex voltAmperes(double megawatts, double megavars) {
        return orZero(1e6 * megawatts, 1e6 * megavars);
    }

    /** A part that the file does not give is zero. */
    static Complex orZero(double real, double imaginary) {
        return new Complex(Double.isNaN(real) ? 0 : real, Double.isNaN(imaginary) ? 0 : imaginary);
    }
}
