package org.openhif.planning;

import com.powsybl.iidm.network.Network;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.iidm.NetworkModel;
import org.openhif.metering.MeterSite;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Reporting;

/** What a distribution utility has on a feeder, step by step. None of it reads an angle. */
enum Metering {
    /** P, Q and V at the head and at the reclosers. */
    RECLOSERS,
    /** Also the current's magnitude on every fourth line. */
    LINE_SENSORS,
    /** Also each load's P and its voltage. */
    CUSTOMERS;

    /**
     * @param lines     the first of the feeder, and those with a recloser
     * @param scada     how reclosers and line sensors report
     * @param customers how the loads' meters do
     */
    MeterPlan plan(Network network, List<String> lines, Reporting scada, Reporting customers) {
        Grid grid = NetworkModel.threePhase(network, new MeterPlan(List.of())).grid();
        Map<String, Measurement> meters = new LinkedHashMap<>();
        for (int index = 0; index < grid.branches().size(); index++) {
            Branch branch = grid.branches().get(index);
            MeterSite site = MeterSite.of(grid, new Port.OfBranch(index, 0));
            if (lines.contains(branch.id())) {
                add(meters, grid, site, scada, MeasurementType.P, MeasurementType.Q, MeasurementType.V);
            } else if (this != RECLOSERS && branch.kind() == Branch.Kind.LINE && index % 4 == 0) {
                add(meters, grid, site, scada, MeasurementType.I);
            }
        }
        for (int index = 0; this == CUSTOMERS && index < grid.injections().size(); index++) {
            if (network.getLoad(grid.injections().get(index).id()) != null) {
                add(meters, grid, MeterSite.of(grid, new Port.OfInjection(index)), customers, MeasurementType.P,
                        MeasurementType.V);
            }
        }
        return new MeterPlan(List.copyOf(meters.values()));
    }

    private static void add(Map<String, Measurement> meters, Grid grid, MeterSite site, Reporting reporting,
                            MeasurementType... types) {
        for (MeasurementType type : types) {
            for (Phase phase : site.phases()) {
                String element = type.isVoltage() ? grid.buses().get(grid.bus(site.port())).id() : site.element();
                String id = type + ":" + element + ":" + phase;
                meters.putIfAbsent(id, new Measurement(id, element, type.isVoltage() ? 0 : site.side(),
                        MeasuredPhase.of(phase), type, type.isPower() ? 1e-5 : type.isVoltage() ? 0 : 0.05,
                        type.isVoltage() ? 0.2 : type.isPower() ? 0.5 : 1).withReporting(reporting));
            }
        }
    }
}
