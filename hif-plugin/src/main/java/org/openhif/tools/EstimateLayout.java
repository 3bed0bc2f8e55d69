package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.model.BadData;
import org.openhif.model.BusVoltage;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.Observability;
import org.openhif.model.Origin;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.TimeFormat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Estimates: the sentence first, then what needs attention, then the voltages. */
final class EstimateLayout implements Layout<StateEstimate> {
    private final Supplier<TimeFormat> times;
    private boolean first = true;

    EstimateLayout(Supplier<TimeFormat> times) {
        this.times = times;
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
                + Words.paragraph(voltages(estimate.buses()));
        first = false;
        return text;
    }

    private static List<String> ids(StateEstimate estimate, Origin origin) {
        return estimate.residuals().stream().filter(residual -> residual.origin() == origin).map(Residual::id).toList();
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

    private static String voltages(List<BusVoltage> buses) {
        Table table = new Table("Bus", "Phase", "V (kV)", "Std dev", "Angle (deg)", "Std dev");
        buses.forEach(bus -> table.row(bus.id(), Words.phase(bus.phase()), Table.fixed(bus.v(), 4),
                Table.fixed(bus.vStdDev(), 4), Table.fixed(bus.angle(), 3), Table.fixed(bus.angleStdDev(), 3)));
        return buses.isEmpty() ? "" : table.toString();
    }

    @Override
    public Object json(StateEstimate estimate) {
        return Dated.of(estimate, estimate.time(), times.get());
    }

    @Override
    public List<String> csvHeader() {
        return List.of("time", "status", "element", "side", "phase", "v", "v_std_dev", "angle", "angle_std_dev", "p",
                "p_std_dev", "q", "q_std_dev", "i");
    }

    /** A row for each bus conductor and each terminal's, or one for a frame that has no estimate. */
    @Override
    public List<List<?>> csvRows(StateEstimate estimate) {
        List<List<?>> rows = new ArrayList<>();
        estimate.buses().forEach(bus -> rows.add(row(estimate, bus.id(), null, bus.phase(), bus.v(), bus.vStdDev(),
                bus.angle(), bus.angleStdDev())));
        estimate.flows().forEach(flow -> rows.add(row(estimate, flow.element(), flow.side() == 0 ? null : flow.side(),
                flow.phase(), null, null, null, null, flow.p(), flow.pStdDev(), flow.q(), flow.qStdDev(), flow.i())));
        return rows.isEmpty() ? List.of(row(estimate)) : rows;
    }

    private List<?> row(StateEstimate estimate, @Nullable Object... cells) {
        return FindingCells.concat(List.of(times.get().cell(estimate.time()), estimate.status()),
                Arrays.asList(Arrays.copyOf(cells, csvHeader().size() - 2)));
    }
}
