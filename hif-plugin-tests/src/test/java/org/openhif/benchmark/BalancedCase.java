package org.openhif.benchmark;

import com.powsybl.iidm.network.Branch;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A transmission grid from a case file, with SCADA readings of Open Load Flow's solutions: V at each bus to 0.4 %, and
 * P and Q to 1 MW and Mvar at each bus with an injection and at side 1 of each branch. From frame to frame each load
 * moves by 1 %.
 */
final class BalancedCase {
    static final int FRAMES = 20;
    private static final double VOLTAGE_DEVIATION = 0.004;
    private static final double LOAD_STEP = 0.01;

    private final Network network;
    private final SplittableRandom random = new SplittableRandom(1);
    private final LoadFlowParameters parameters = new LoadFlowParameters().setUseReactiveLimits(false)
            .setVoltageInitMode(LoadFlowParameters.VoltageInitMode.DC_VALUES);

    BalancedCase(Network network) {
        this.network = network;
        OpenLoadFlowParameters.create(parameters).setNewtonRaphsonConvEpsPerEq(1e-9);
    }

    /** The estimator gets the file as it is, without the solutions. */
    static Workload workload(Path file) {
        BalancedCase field = new BalancedCase(Network.read(file));
        List<MeterPlan> scans = Stream.generate(field::scan).limit(FRAMES).toList();
        List<Frame> frames = scans.stream().map(MeterPlan::frame).toList();
        return new Workload(file.toString(), Network.read(file), scans.getFirst(), () -> Workload.toAndFro(frames),
                null);
    }

    /** Moves the loads, and leaves their solution in the network. */
    MeterPlan scan() {
        network.getLoads().forEach(load -> {
            double factor = random.nextGaussian(1, LOAD_STEP);
            load.setP0(factor * load.getP0()).setQ0(factor * load.getQ0());
        });
        if (!LoadFlow.run(network, parameters).isFullyConverged()) {
            throw new InputException("The load flow of '" + network.getId() + "' does not converge");
        }
        List<Measurement> readings = new ArrayList<>();
        for (Bus bus : network.getBusBreakerView().getBuses()) {
            readings.add(reading(MeasurementType.V, bus.getId(), 0, bus.getV(),
                    VOLTAGE_DEVIATION * bus.getVoltageLevel().getNominalV()));
            if (bus.getLoadStream().count() + bus.getGeneratorStream().count() > 0) {
                readings.addAll(powers(bus.getId(), 0, -1, bus.getConnectedTerminalStream()
                        .filter(terminal -> terminal.getConnectable() instanceof Branch).toList()));
            }
        }
        network.getBranches().forEach(branch ->
                readings.addAll(powers(branch.getId(), 1, 1, List.of(branch.getTerminal1()))));
        return new MeterPlan(readings);
    }

    private List<Measurement> powers(String element, int side, int sign, List<? extends Terminal> terminals) {
        double p = terminals.stream().mapToDouble(Terminal::getP).sum();
        double q = terminals.stream().mapToDouble(Terminal::getQ).sum();
        return List.of(reading(MeasurementType.P, element, side, sign * p, 1),
                reading(MeasurementType.Q, element, side, sign * q, 1));
    }

    /** The load flow leaves NaN where all is dead. */
    private Measurement reading(MeasurementType type, String element, int side, double truth, double deviation) {
        return new Measurement(type + ":" + element, element, side, MeasuredPhase.ALL, type, deviation, 0)
                .withValue(random.nextGaussian(Double.isNaN(truth) ? 0 : truth, deviation));
    }
}
