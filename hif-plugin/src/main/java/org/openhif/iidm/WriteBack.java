package org.openhif.iidm;

import com.powsybl.iidm.network.AcDcConverter;
import com.powsybl.iidm.network.Branch;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Injection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.BranchObservabilityAdder;
import com.powsybl.iidm.network.extensions.InjectionObservabilityAdder;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.Totals.Total;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;

import java.util.List;
import java.util.Objects;

/** Writes an estimate into the working variant, as a load flow writes its solution. */
public final class WriteBack {
    private final Totals totals;

    private WriteBack(Totals totals) {
        this.totals = totals;
    }

    /**
     * Sets the positive-sequence voltage of each bus, the three-phase P and Q of each terminal, and the observability
     * extensions. What is unobservable becomes NaN, so that no older value passes for an estimate.
     *
     * @param plan that of the estimate
     */
    public static void apply(Network network, MeterPlan plan, StateEstimate estimate) {
        apply(network, NetworkModel.of(network, plan), estimate);
    }

    /** The same, given the model on which the estimate was made. */
    public static void apply(Network network, NetworkModel model, StateEstimate estimate) {
        WriteBack writer = new WriteBack(new Totals(model, estimate));
        network.getVoltageLevels().forEach(writer::writeVoltages);
        network.getBranches().forEach(branch -> writer.writeBranch(branch));
        network.getThreeWindingsTransformers().forEach(writer::writeTerminals);
        network.getConnectables().forEach(writer::writeInjection);
    }

    private void writeVoltages(VoltageLevel level) {
        if (!Buses.hasNodes(level)) {
            level.getBusBreakerView().getBuses().forEach(bus -> write(bus, totals.voltage(bus.getId())));
            return;
        }
        level.getBusBreakerView().getBuses().forEach(bus -> write(bus, Complex.NaN));
        for (int node : level.getNodeBreakerView().getNodes()) {
            level.getNodeBreakerView().getOptionalTerminal(node).ifPresent(terminal -> {
                Complex voltage = totals.voltage(
                        terminal.getConnectable() instanceof BusbarSection bar ? bar.getId() : Buses.id(level, node));
                if (!voltage.isNaN()) {
                    write(Objects.requireNonNullElseGet(terminal.getBusView().getBus(),
                            () -> terminal.getBusBreakerView().getBus()), voltage);
                }
            });
        }
    }

    private static void write(Bus bus, Complex voltage) {
        bus.setV(voltage.abs()).setAngle(Math.toDegrees(voltage.getArgument()));
    }

    private void writeTerminals(Connectable<?> equipment) {
        List<? extends Terminal> terminals = equipment.getTerminals();
        for (int end = 0; end < terminals.size(); end++) {
            write(terminals.get(end), totals.flow(equipment.getId(), end));
        }
    }

    private static void write(Terminal terminal, Total flow) {
        terminal.setP(flow.p().value()).setQ(flow.q().value());
    }

    private void writeBranch(Branch<?> branch) {
        Total one = totals.flow(branch.getId(), 0);
        Total two = totals.flow(branch.getId(), 1);
        write(branch.getTerminal1(), one);
        write(branch.getTerminal2(), two);
        BranchObservabilityAdder<?> adder = adder(branch, BranchObservabilityAdder.class);
        adder.withObservable(one.known() && two.known())
                .withStandardDeviationP1(one.p().stdDev()).withRedundantP1(one.p().redundant())
                .withStandardDeviationQ1(one.q().stdDev()).withRedundantQ1(one.q().redundant())
                .withStandardDeviationP2(two.p().stdDev()).withRedundantP2(two.p().redundant())
                .withStandardDeviationQ2(two.q().stdDev()).withRedundantQ2(two.q().redundant()).add();
    }

    private void writeInjection(Connectable<?> equipment) {
        if (equipment instanceof AcDcConverter) {
            writeTerminals(equipment);
        } else if (equipment instanceof Injection<?> injection
                && totals.has(injection.getId())) {
            Total flow = totals.flow(injection.getId(), 0);
            write(injection.getTerminal(), flow);
            InjectionObservabilityAdder<?> adder = adder(injection, InjectionObservabilityAdder.class);
            adder.withObservable(flow.known())
                    .withStandardDeviationP(flow.p().stdDev()).withRedundantP(flow.p().redundant())
                    .withStandardDeviationQ(flow.q().stdDev()).withRedundantQ(flow.q().redundant())
                    .withStandardDeviationV(flow.v().stdDev()).withRedundantV(flow.v().redundant()).add();
        }
    }

    /** The adders are generic in the equipment's own type, which a wildcard cannot name. */
    @SuppressWarnings({"unchecked", "rawtypes"})
    private static <A> A adder(Identifiable<?> equipment, Class<A> type) {
        return type.cast(((Identifiable) equipment).newExtension(type));
    }
}
