package org.openhif.report;

import org.openhif.model.MonitorTrace;
import org.openhif.model.PaperComparison;
import org.openhif.model.PaperComparison.Row;
import org.openhif.model.PaperComparison.Sample;
import org.openhif.model.PaperComparison.Tables;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One of the paper's faults: its tables beside ours, the course of J_CME, and the arc's current. */
final class PaperSection {
    /** Seconds of waveform that are shown: a few cycles, once the arc has built up. */
    private static final double EXCERPT = 0.1;

    private PaperSection() {
    }

    static void add(Page page, PaperComparison.Case fault, Feeder feeder) {
        HtmlTable figures = new HtmlTable("", "#Paper", "#Here");
        compare(figures, fault, "Current in " + fault.feeder() + " before the fault, A", Tables::preFault);
        compare(figures, fault, "The same with the smallest fault, A", Tables::postFault);
        compare(figures, fault, "Displacement, A", Tables::displacement);
        compare(figures, fault, "Smallest fault that J_CME shows, A", Tables::smallest);
        compare(figures, fault, "J_CME at the paper's current", Tables::jCme);
        compare(figures, fault, "Its threshold", Tables::threshold);
        figures.row("P at the faulted bus ranks first", "always", StudyReport.rate(fault.topResidual()))
                .row("Smallest fault, calibrated rule, A", Words.NONE, Words.number(fault.calibratedFinds()))
                .row("Smallest fault, monitor, A", Words.NONE, Words.number(fault.monitorFinds()));
        Timeline course = new Timeline();
        fault.course().forEach(moment ->
                course.add(new MonitorTrace(moment.time(), Double.NaN, Double.NaN, moment.phases())));
        page.section("paper-" + feeder.bus(fault.place().element()).orElse(0), "The paper's fault at "
                + feeder.describe(fault.place().element()) + ", phase " + fault.place().phase(),
                "The figures of Cooper, Bretas, Meyn and Bretas beside ours. The paper counts an injection into the "
                        + "bus as positive and we count a load so, which turns the sign of its error.",
                Html.of("<div class=\"charts\">{}{}</div>{}<div class=\"charts\">{}{}</div>", figures.html(),
                        errors(fault.paper().errors(), fault.ours().errors()), course.html(List.of()),
                        waveform("Fault current", fault.waveform(), Sample::faultCurrent),
                        waveform("Current in " + fault.feeder(), fault.waveform(), Sample::feederCurrent)));
    }

    private static void compare(HtmlTable table, PaperComparison.Case fault, String name,
                                ToDoubleFunction<Tables> figure) {
        table.row(name, Words.fixed(figure.applyAsDouble(fault.paper()), 2),
                Words.fixed(figure.applyAsDouble(fault.ours()), 2));
    }

    private static Html errors(List<Row> paper, List<Row> ours) {
        HtmlTable table = new HtmlTable("Paper", "#II", "#CMEᴺ", "Here", "#II", "#CMEᴺ");
        for (int rank = 0; rank < Math.max(paper.size(), ours.size()); rank++) {
            table.row(Stream.concat(cells(paper, rank), cells(ours, rank)).toArray());
        }
        return table.html();
    }

    private static Stream<String> cells(List<Row> rows, int rank) {
        return rank >= rows.size() ? Stream.of("", "", "") : Stream.of(rows.get(rank).measurement(),
                Words.fixed(rows.get(rank).innovationIndex(), 2), Words.fixed(rows.get(rank).normalizedCme(), 2));
    }

    /** The cycles around the fault's highest current. */
    private static Html waveform(String title, List<Sample> samples, ToDoubleFunction<Sample> current) {
        double peak = samples.stream().max(Comparator.comparingDouble(Sample::faultCurrent))
                .map(Sample::time).orElse(0.0);
        List<Point> points = samples.stream().filter(sample -> Math.abs(sample.time() - peak) <= EXCERPT / 2)
                .map(sample -> new Point(sample.time(), current.applyAsDouble(sample))).toList();
        return points.isEmpty() ? Html.EMPTY : new Chart(title, Chart.HALF, 220,
                Axis.between("time in seconds", points.getFirst().x(), points.getLast().x(), 6),
                Axis.around("A", points.stream().mapToDouble(Point::y), 6)).lines("trace", List.of(points)).html();
    }
}
