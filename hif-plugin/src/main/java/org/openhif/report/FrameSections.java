package org.openhif.report;

import org.openhif.model.BusVoltage;
import org.openhif.model.Origin;
import org.openhif.model.Phase;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** One frame in detail: the table of composed measurement errors, and the voltage profile. */
final class FrameSections {
    private static final int LARGEST = 10;
    private static final int MOST_ROWS = 1000;
    private static final int MOST_MARKERS = 200;
    private static final double BETA = 3;

    private FrameSections() {
    }

    /** The table lists the suspects of a verdict, or without any the estimate's largest errors. */
    static void add(Page page, Diagram diagram, Feeder feeder, List<Residual> suspects, StateEstimate estimate,
                    Timeline timeline) {
        String frame = "In the frame at " + timeline.text(estimate.time()) + ". ";
        List<Residual> rows = suspects.isEmpty() ? estimate.residuals().stream()
                .filter(residual -> Double.isFinite(residual.normalizedCme()))
                .sorted(Comparator.comparingDouble(residual -> -Math.abs(residual.normalizedCme()))).limit(LARGEST)
                .toList() : suspects;
        if (!rows.isEmpty()) {
            page.section("errors", "Composed measurement errors", frame + (suspects.isEmpty() ? "The largest"
                    : rows.size() > MOST_ROWS ? "The " + Words.count(MOST_ROWS) + " largest of those above β"
                    : "Those above β") + ", signed as reading minus estimate. A low innovation index (II) means that "
                    + "the estimate hides most of that reading's error. The mark on each bar is at 3.",
                    errors(rows, diagram, feeder));
        }
        if (!estimate.buses().isEmpty()) {
            page.section("voltages", "Voltage profile", frame + "The estimated voltage of each bus; the lines follow "
                    + "the branches.", profile(estimate.buses(), feeder));
        }
    }

    private static Html errors(List<Residual> residuals, Diagram diagram, Feeder feeder) {
        HtmlTable table = new HtmlTable("Measurement", "#Reading", "#Estimate", "Unit", "#II", "#CME",
                "#Normalised CME", "");
        double scale = Math.max(2 * BETA, Math.abs(residuals.getFirst().normalizedCme()));
        residuals.stream().limit(MOST_ROWS).forEach(residual -> table.row(
                Html.of("{}{}", diagram.meter(residual.id()), residual.origin() == Origin.METER ? ""
                        : " (" + residual.origin().name().toLowerCase(Locale.ROOT) + ")"),
                Words.number(residual.value(), 4), Words.number(residual.estimate(), 4),
                feeder.meter(residual.id()).map(meter -> meter.measurement().type().unit()).orElse(""),
                Words.fixed(residual.innovationIndex(), 2), Words.number(residual.cme()),
                Words.fixed(residual.normalizedCme(), 2),
                HtmlTable.gauge(Math.abs(residual.normalizedCme()), BETA, scale)));
        return table.html();
    }

    private static Html profile(List<BusVoltage> voltages, Feeder feeder) {
        Tree tree = feeder.tree();
        Map<Optional<Phase>, Map<Integer, Point>> phases = new HashMap<>();
        for (BusVoltage voltage : voltages) {
            feeder.bus(voltage.id()).ifPresent(bus -> {
                double nominal = feeder.grid().buses().get(bus).nominalVoltage() / 1000
                        * (voltage.phase() == null ? Math.sqrt(3) : 1);
                phases.computeIfAbsent(Optional.ofNullable(voltage.phase()), phase -> new TreeMap<>())
                        .put(bus, new Point(tree.depth(bus), voltage.v() / nominal));
            });
        }
        List<Point> all = phases.values().stream().flatMap(points -> points.values().stream()).toList();
        int depth = (int) all.stream().mapToDouble(Point::x).max().orElse(1);
        Chart chart = new Chart("Voltage", Chart.WIDE, 320,
                Axis.between("branches from the source", 0, depth, Math.clamp(depth, 1, 20)),
                Axis.around("per unit", all.stream().mapToDouble(Point::y), 7));
        for (Phase phase : Arrays.asList(Phase.A, Phase.B, Phase.C, null)) {
            Map<Integer, Point> points = phases.get(Optional.ofNullable(phase));
            if (points != null) {
                List<List<Point>> branches = points.entrySet().stream().map(bus -> List.of(
                        points.getOrDefault(tree.parent(bus.getKey()), bus.getValue()), bus.getValue())).toList();
                chart.series(phase == null ? 0 : phase.ordinal(), Words.phase(phase), branches,
                        points.size() > MOST_MARKERS ? List.of() : points.values());
            }
        }
        return chart.html();
    }
}
