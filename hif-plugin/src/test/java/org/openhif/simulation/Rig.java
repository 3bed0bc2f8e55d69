package org.openhif.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Grid;
import org.openhif.grid.Wire;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.planning.Sensitivity;

/** A network with its meters, as the product sees it and as the simulator plays it. */
public record Rig(Network network, MeterPlan plan, PreparedModel model) {

    /** B0 feeds B1, B2 and B3 in a row, and a lateral of B4 and B5 from B1. Line Lk ends at Bk. */
    public static Network feeder() {
        return Feeders.radial(0, 1, 2, 1, 4);
    }

    /** That feeder with a tie L35, a capacitor CAP at B2, and a transformer T with taps 2.5 % apart to a load at B6. */
    public static Network equipped() {
        Network network = feeder();
        network.newLine().setId("L35").setVoltageLevel1("VL").setBus1("B3").setVoltageLevel2("VL").setBus2("B5")
                .setR(0.3).setX(0.2).add();
        network.getVoltageLevel("VL").newShuntCompensator().setId("CAP").setBus("B2").setSectionCount(2)
                .newLinearModel().setBPerSection(5e-4).setMaximumSectionCount(2).add().add();
        Substation station = network.getSubstation("S");
        VoltageLevel low = station.newVoltageLevel().setId("LV").setNominalV(4)
                .setTopologyKind(TopologyKind.BUS_BREAKER).add();
        low.getBusBreakerView().newBus().setId("B6").add();
        low.newLoad().setId("LD6").setBus("B6").setP0(0.3).setQ0(0.1).add();
        var taps = station.newTwoWindingsTransformer().setId("T").setVoltageLevel1("VL").setBus1("B5")
                .setVoltageLevel2("LV").setBus2("B6").setRatedU1(12).setRatedU2(4).setR(0.05).setX(0.3).add()
                .newRatioTapChanger().setLowTapPosition(-2).setTapPosition(0);
        for (int tap = -2; tap <= 2; tap++) {
            taps.beginStep().setRho(1 + 0.025 * tap).endStep();
        }
        taps.add();
        return network;
    }

    /** With P and Q at every terminal. */
    public static Rig of(Network network) {
        return of(network, DefaultPlan.of(NetworkModel.threePhase(network, new MeterPlan(List.of())).grid()));
    }

    public static Rig of(Network network, MeterPlan plan) {
        NetworkModel mapped = NetworkModel.threePhase(network, plan);
        return new Rig(network, plan, PreparedModel.of(mapped.grid(), mapped.meters()));
    }

    /** The voltage and current phasors, at 0.1 %, at side 1 of some lines. */
    public static Rig withPmus(Network network, String... lines) {
        List<Measurement> meters = new ArrayList<>();
        Grid grid = NetworkModel.threePhase(network, new MeterPlan(List.of())).grid();
        List<String> ids = grid.branches().stream().map(branch -> branch.id()).toList();
        for (String line : lines) {
            String bus = network.getLine(line).getTerminal1().getBusBreakerView().getBus().getId();
            for (Phase phase : grid.wires(ids.indexOf(line)).stream().map(Wire::phase).toList()) {
                for (MeasurementType type : List.of(MeasurementType.V, MeasurementType.VA, MeasurementType.I,
                        MeasurementType.IA)) {
                    meters.add(new Measurement(type + ":" + line + ":" + phase, type.isVoltage() ? bus : line,
                            type.isVoltage() ? 0 : 1, MeasuredPhase.of(phase), type, type.isAngle() ? 0.06 : 0,
                            type.isAngle() ? 0 : 0.1));
                }
            }
        }
        return of(network, new MeterPlan(meters));
    }

    /** With voltage magnitudes at 0.2 % on further buses. */
    public Rig withVoltages(String... buses) {
        List<Measurement> meters = new ArrayList<>(plan.measurements());
        for (String bus : buses) {
            Phase.ALL.forEach(phase -> meters.add(new Measurement("U:" + bus + ":" + phase, bus, 0,
                    MeasuredPhase.of(phase), MeasurementType.V, 0, 0.2)));
        }
        return of(network, new MeterPlan(meters));
    }

    /** The same meters on another network. */
    public Rig on(Network other) {
        return of(other, plan);
    }

    /** The id of the first meter of active power on an element. */
    public String power(String element, Phase phase) {
        return plan.measurements().stream().filter(meter -> meter.element().equals(element)
                && meter.type() == MeasurementType.P && meter.phase() == MeasuredPhase.of(phase))
                .findFirst().orElseThrow().id();
    }

    /** The one-frame noise floor of a place, in A, by which the planted faults are scaled. */
    public double floor(String element, Phase phase) {
        Sensitivity sensitivity = new Sensitivity(model);
        sensitivity.linearise(model.nominalFrame());
        return sensitivity.noiseFloor(sensitivity.places().indexOf(new Place(element, phase)));
    }

    public List<Frame> frames(Scenario scenario) {
        List<Frame> frames = new ArrayList<>();
        new Simulator(model.grid(), model.meters(), scenario).forEachRemaining(next -> frames.add(next.frame()));
        return frames;
    }

    /** Changes the readings of the meters whose ids begin in one of these ways. */
    public void change(Frame frame, DoubleUnaryOperator change, String... beginnings) {
        int[] meters = IntStream.range(0, frame.values().length)
                .filter(m -> Arrays.stream(beginnings).anyMatch(plan.measurements().get(m).id()::startsWith)).toArray();
        assertTrue(meters.length >= beginnings.length, "no such meters");
        Arrays.stream(meters).forEach(m -> frame.values()[m] = change.applyAsDouble(frame.values()[m]));
    }

    /** The same for angles, which stay between -180 and 180 degrees. */
    public void turn(Frame frame, double degrees, String... beginnings) {
        change(frame, angle -> Math.IEEEremainder(angle + degrees, 360), beginnings);
    }

    /** The verdict on the first frame of some events, with no errors but the meters' stated noise. */
    public HifVerdict judge(Scenario.Event... events) {
        return judge(frames(scenario(0.01, 50, Conditions.IDEAL, events)).getFirst());
    }

    public HifVerdict judge(Frame frame) {
        return new HifAnalyzer(model, AnalysisSettings.DEFAULT).analyze(frame);
    }

    /** A scenario of any events. */
    public static Scenario scenario(double seconds, double rate, Conditions conditions, Scenario.Event... events) {
        return new Scenario(7, seconds, rate, 60, conditions, only(Scenario.Fault.class, events),
                only(Scenario.LoadChange.class, events), only(Scenario.MeterError.class, events),
                only(Scenario.Break.class, events));
    }

    private static <T> List<T> only(Class<T> type, Scenario.Event[] events) {
        return Arrays.stream(events).filter(type::isInstance).map(type::cast).toList();
    }

    /** A leak of constant current, at a bus or the middle of a line. */
    public static Scenario.Fault steady(String element, Phase phase, double start, double duration, double current) {
        return new Scenario.Fault(element, phase, 0.5, start, duration, current, null);
    }
}
