package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.model.BadData;
import org.openhif.model.BusVoltage;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.EstimateTable;
import org.openhif.model.Observability;
import org.openhif.model.Origin;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.TimeFormat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Estimates: the sentence first, then what needs attention, then the voltages. */
final class EstimateLayout implements Layout<StateEstimate> {
    private static final List<String> COLUMNS = List.of("time", "status", "element", "side", "phase", "v", "v_std_dev",
            "angle", "angle_std_dev", "p", "p_std_dev", "q", "q_std_dev", "i");

    private final Supplier<TimeFormat> times;
    /** Those that are computed. An empty cell would say that there is no such value. */
    private final int[] columns;
    private boolean first = true;

    EstimateLayout(Supplier<TimeFormat> times, Set<EstimateTable> tables) {
        this.times = times;
        columns = IntStream.range(0, COLUMNS.size()).filter(k -> tables.containsAll(needs(COLUMNS.get(k)))).toArray();
    }

    private static Set<EstimateTable> needs(String column) {
        return switch (column) {
            case "v", "angle" -> Set.of(EstimateTable.VOLTAGES);
            case "v_std_dev", "angle_std_dev" -> Set.of(EstimateTable.VOLTAGES, EstimateTable.DEVIATIONS);
            case "side", "p", "q", "i" -> Set.of(EstimateTable.FLOWS);
            case "p_std_dev", "q_std_dev" -> Set.of(EstimateTable.FLOWS, EstimateTable.DEVIATIONS);
            default -> Set.of();
        };
    }

    static boolean shows(OutputFormat format, EstimateTable table) {
        return switch (table) {
            case VOLTAGES, DEVIATIONS -> true;
            case FLOWS -> format != OutputFormat.TABLE;
            case RESIDUALS, VULNERABILITY -> format == OutputFormat.JSON || format == OutputFormat.JSONL;
        };
    }

    @Override
    public String name() {
        return "estimates";
    }

    @Override
    public String text(StateEstimate estimate) {
        Observability observability = estimate.observability();
        String text = (first ? "" : "\n") + Words.headline(times.get(), estimate.time(), first, estimate.message())
                + Words.paragraph(tests(estimate))
                + estimate.badData().stream().map(EstimateLayout::badData).collect(Collectors.joining())
                + Words.paragraph(Words.listed("Unobservable", observability.unobservable())
                        + observability.areas().stream().map(area -> Words.listed("Angles against "
                                + area.reference(), area.buses())).collect(Collectors.joining())
                        + Words.listed("De-energised", observability.deEnergized())
                        + Words.listed("Critical measurements", observability.criticalMeasurements())
                        + Words.listed("Critical sets", observability.criticalSets())
                        + Words.listed("Pseudo-measurements", ids(estimate, Origin.PSEUDO))
                        + Words.listed("Synthetic measurements", ids(estimate, Origin.SYNTHETIC)))
                + (estimate.has(EstimateTable.VOLTAGES) ? Words.paragraph(voltages(estimate)) : "");
        first = false;
        return text;
    }

    private static List<String> ids(StateEstimate estimate, Origin origin) {
        return !estimate.has(EstimateTable.RESIDUALS) ? List.of() : estimate.residuals().stream()
                .filter(residual -> residual.origin() == origin).map(Residual::id).toList();
    }

    private static String tests(StateEstimate estimate) {
        ChiSquareTest initial = estimate.initialTest();
        ChiSquareTest last = estimate.finalTest();
        if (initial == null || last == null) {
            return "";
        }
        Table table = new Table("Readings", "J", "Threshold", "Degrees of freedom", "");
        test(table, "all", initial);
        if (estimate.badData().stream().anyMatch(BadData::removed)) {
            test(table, "without the bad", last);
        }
        return table.toString();
    }

    private static void test(Table table, String readings, ChiSquareTest test) {
        table.row(readings, Table.fixed(test.objective(), 2), Table.fixed(test.threshold(), 2),
                test.degreesOfFreedom(), test.exceeded() ? "exceeded" : null);
    }

    private static String badData(BadData bad) {
        String heading = bad.removed() ? "Bad, removed" : bad.suspects().size() > 1 ? "One is bad, all kept"
                : "Bad, kept";
        return Words.paragraph(Words.residuals(heading, bad.suspects()) + Words.listed("Or the data of",
                bad.parameters().stream().map(suspect -> suspect.element() + " (" + suspect.used() + ", off by "
                        + Table.fixed(suspect.error(), 1) + " %)").toList()));
    }

    private static String voltages(StateEstimate estimate) {
        boolean deviations = estimate.has(EstimateTable.DEVIATIONS);
        Table table = deviations ? new Table("Bus", "Phase", "V (kV)", "Std dev", "Angle (deg)", "Std dev")
                : new Table("Bus", "Phase", "V (kV)", "Angle (deg)");
        for (BusVoltage bus : estimate.buses()) {
            Table.Figure v = Table.fixed(bus.v(), 4);
            Table.Figure angle = Table.fixed(bus.angle(), 3);
            if (deviations) {
                table.row(bus.id(), Words.phase(bus.phase()), v, Table.fixed(bus.vStdDev(), 4), angle,
                        Table.fixed(bus.angleStdDev(), 3));
            } else {
                table.row(bus.id(), Words.phase(bus.phase()), v, angle);
            }
        }
        return estimate.buses().isEmpty() ? "" : table.toString();
    }

    @Override
    public Object json(StateEstimate estimate) {
        return Dated.of(estimate, estimate.time(), times.get());
    }

    @Override
    public List<String> csvHeader() {
        return Arrays.stream(columns).mapToObj(COLUMNS::get).toList();
    }

    /** A row for each bus conductor and each terminal's, or one for a frame that has no estimate. */
    @Override
    public List<List<?>> csvRows(StateEstimate estimate) {
        List<List<?>> rows = new ArrayList<>();
        Object time = times.get().cell(estimate.time());
        Status status = estimate.status();
        if (estimate.has(EstimateTable.VOLTAGES)) {
            estimate.buses().forEach(bus -> rows.add(row(time, status, bus.id(), null, bus.phase(), bus.v(),
                    bus.vStdDev(), bus.angle(), bus.angleStdDev())));
        }
        if (estimate.has(EstimateTable.FLOWS)) {
            estimate.flows().forEach(flow -> rows.add(row(time, status, flow.element(),
                    flow.side() == 0 ? null : flow.side(), flow.phase(), null, null, null, null, flow.p(),
                    flow.pStdDev(), flow.q(), flow.qStdDev(), flow.i())));
        }
        return rows.isEmpty() ? List.of(row(time, status)) : rows;
    }

    /** From the first cells of all {@link #COLUMNS}. */
    private List<?> row(@Nullable Object... cells) {
        @Nullable Object[] shown = new Object[columns.length];
        Arrays.setAll(shown, k -> columns[k] < cells.length ? cells[columns[k]] : null);
        return Arrays.asList(shown);
    }
}
