package org.openhif.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of one frame. What is unobservable or de-energised is absent from the voltages and flows.
 *
 * @param message       one sentence for an engineer
 * @param initialTest   with all readings; null if there is no estimate
 * @param finalTest     after bad readings were removed; null if there is no estimate
 * @param residuals     of the readings in the final estimate
 * @param vulnerability the vulnerability index VI of each metered bus
 * @param statusErrors  the statuses of the network file that were corrected for this estimate
 */
public record StateEstimate(double time, Status status, String message, int iterations,
                            @Nullable ChiSquareTest initialTest, @Nullable ChiSquareTest finalTest,
                            List<BusVoltage> buses, List<TerminalFlow> flows, List<Residual> residuals,
                            List<BadData> badData, Observability observability, Map<String, Double> vulnerability,
                            List<StatusError> statusErrors) {

    public StateEstimate {
        statusErrors = Objects.requireNonNullElse(statusErrors, List.of()); // older files have none
    }

    public StateEstimate(double time, Status status, String message, int iterations,
                         @Nullable ChiSquareTest initialTest, @Nullable ChiSquareTest finalTest,
                         List<BusVoltage> buses, List<TerminalFlow> flows, List<Residual> residuals,
                         List<BadData> badData, Observability observability, Map<String, Double> vulnerability) {
        this(time, status, message, iterations, initialTest, finalTest, buses, flows, residuals, badData,
                observability, vulnerability, List.of());
    }
}
