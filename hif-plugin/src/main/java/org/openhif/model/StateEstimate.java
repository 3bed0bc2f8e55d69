package org.openhif.model;

import com.google.common.collect.Sets;
import org.jspecify.annotations.Nullable;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The estimate of one frame. What is unobservable or de-energised is absent from the voltages and flows.
 *
 * @param message       one sentence for an engineer
 * @param initialTest   with all readings; null if there is no estimate
 * @param finalTest     after bad readings were removed; null if there is no estimate
 * @param residuals     of the readings in the final estimate
 * @param vulnerability the vulnerability index VI of each metered bus
 * @param statusErrors  the statuses of the network file that were corrected for this estimate
 * @param omitted       the tables that were not computed. To ask for one of them throws an {@link InputException}.
 */
public record StateEstimate(double time, Status status, String message, int iterations,
                            @Nullable ChiSquareTest initialTest, @Nullable ChiSquareTest finalTest,
                            List<BusVoltage> buses, List<TerminalFlow> flows, List<Residual> residuals,
                            List<BadData> badData, Observability observability, Map<String, Double> vulnerability,
                            List<StatusError> statusErrors, Set<EstimateTable> omitted) {

    public StateEstimate {
        statusErrors = Objects.requireNonNullElse(statusErrors, List.of()); // older files have none
        omitted = Sets.immutableEnumSet(Objects.requireNonNullElse(omitted, Set.of()));
        buses = omitted.contains(EstimateTable.VOLTAGES) ? List.of() : buses;
        flows = omitted.contains(EstimateTable.FLOWS) ? List.of() : flows;
        residuals = omitted.contains(EstimateTable.RESIDUALS) ? List.of() : residuals;
        vulnerability = omitted.contains(EstimateTable.VULNERABILITY) ? Map.of() : vulnerability;
    }

    public StateEstimate(double time, Status status, String message, int iterations,
                         @Nullable ChiSquareTest initialTest, @Nullable ChiSquareTest finalTest,
                         List<BusVoltage> buses, List<TerminalFlow> flows, List<Residual> residuals,
                         List<BadData> badData, Observability observability, Map<String, Double> vulnerability) {
        this(time, status, message, iterations, initialTest, finalTest, buses, flows, residuals, badData,
                observability, vulnerability, List.of(), Set.of());
    }

    /** Whether a table was computed. */
    public boolean has(EstimateTable table) {
        return !omitted.contains(table);
    }

    @Override
    public List<BusVoltage> buses() {
        return computed(EstimateTable.VOLTAGES, buses);
    }

    @Override
    public List<TerminalFlow> flows() {
        return computed(EstimateTable.FLOWS, flows);
    }

    @Override
    public List<Residual> residuals() {
        return computed(EstimateTable.RESIDUALS, residuals);
    }

    @Override
    public Map<String, Double> vulnerability() {
        return computed(EstimateTable.VULNERABILITY, vulnerability);
    }

    /** The same estimate as one of a network whose statuses were corrected. */
    public StateEstimate withStatusErrors(List<StatusError> errors, String newMessage) {
        return new StateEstimate(time, status, newMessage, iterations, initialTest, finalTest, buses, flows, residuals,
                badData, observability, vulnerability, List.copyOf(errors), omitted);
    }

    private <T> T computed(EstimateTable table, T content) {
        if (!has(table)) {
            throw new InputException("The table " + table + " was not computed; add it to the parameter 'tables'");
        }
        return content;
    }
}
