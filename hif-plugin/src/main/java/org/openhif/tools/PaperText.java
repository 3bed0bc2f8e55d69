package org.openhif.tools;

import org.openhif.model.PaperComparison;
import org.openhif.model.Phase;
import org.openhif.model.PhaseTest;
import org.openhif.model.StudyResult;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The paper's case study beside ours, for people. */
final class PaperText {
    private static final List<String> TABLES = List.of("I", "II", "III", "IV", "V", "VI");
    /** The course is shown at about so many moments. */
    private static final int MOMENTS = 9;

    private PaperText() {
    }

    static String of(StudyResult result, PaperComparison paper) {
        StringBuilder text = new StringBuilder();
        Table smallest = new Table("Fault", "Paper", "Its test here", "Calibrated, one frame",
                "Monitor, " + Words.duration(result.window()), "Share of the paper's");
        for (int k = 0; k < paper.cases().size(); k++) {
            PaperComparison.Case fault = paper.cases().get(k);
            text.append("\nTable %s, fault at %s: currents in %s, in A\n".formatted(TABLES.get(k), fault.place(),
                    Table.plain(fault.feeder()))).append(currents(fault))
                    .append("\nTable %s: one frame at %s A\n".formatted(TABLES.get(k + 3), fault.paper().smallest()))
                    .append(errors(fault))
                    .append("  P at the faulted bus ranks first in %s of runs; in the paper, 100.\n"
                            .formatted(StudyLayout.percent(fault.topResidual())))
                    .append("\nThe course of that arc:\n").append(course(fault));
            smallest.row(fault.place(), Table.fixed(fault.paper().smallest(), 2),
                    Table.fixed(fault.ours().smallest(), 2), Table.fixed(fault.calibratedFinds(), 2),
                    Table.fixed(fault.monitorFinds(), 2),
                    Table.fixed(fault.monitorFinds() / fault.paper().smallest(), 3));
        }
        return text + "\nThe smallest current found with probability " + result.probability() + ", in A:\n" + smallest;
    }

    private static Table currents(PaperComparison.Case fault) {
        Table table = new Table("", "Paper", "Here");
        BiConsumer<String, ToDoubleFunction<PaperComparison.Tables>> row = (name, figure) -> table.row(name,
                Table.fixed(figure.applyAsDouble(fault.paper()), 2),
                Table.fixed(figure.applyAsDouble(fault.ours()), 2));
        row.accept("Before the fault", PaperComparison.Tables::preFault);
        row.accept("When J_CME exceeds its threshold", PaperComparison.Tables::postFault);
        row.accept("Displacement", PaperComparison.Tables::displacement);
        row.accept("Smallest detectable fault", PaperComparison.Tables::smallest);
        return table;
    }

    private static String errors(PaperComparison.Case fault) {
        Table table = new Table("Paper", "II", "Normalised CME", "Here", "II", "Normalised CME");
        List<PaperComparison.Row> theirs = fault.paper().errors();
        List<PaperComparison.Row> ours = fault.ours().errors();
        for (int k = 0; k < Math.max(theirs.size(), ours.size()); k++) {
            table.row(Stream.concat(cells(theirs, k), cells(ours, k)).toArray());
        }
        return "  J_CME against its threshold: %s against %s in the paper, %s against %s here.\n".formatted(
                Table.fixed(fault.paper().jCme(), 1), Table.fixed(fault.paper().threshold(), 1),
                Table.fixed(fault.ours().jCme(), 1), Table.fixed(fault.ours().threshold(), 1)) + table;
    }

    private static Stream<Object> cells(List<PaperComparison.Row> rows, int k) {
        return k >= rows.size() ? Stream.of("", "", "") : Stream.of(rows.get(k).measurement(),
                Table.fixed(rows.get(k).innovationIndex(), 2), Table.fixed(rows.get(k).normalizedCme(), 2));
    }

    private static Table course(PaperComparison.Case fault) {
        Table table = new Table("Time (s)", "Fault (A)", "Feeder (A)", "J_CME A", "J_CME B", "J_CME C");
        for (int k = 0; k < fault.course().size(); k += Math.max(1, fault.course().size() / MOMENTS)) {
            PaperComparison.Moment moment = fault.course().get(k);
            table.row(Stream.concat(Stream.of(Table.fixed(moment.time(), 2), Table.fixed(moment.faultCurrent(), 2),
                    Table.fixed(moment.feederCurrent(), 2)), Phase.ALL.stream().map(phase -> Table.fixed(moment.phases()
                            .stream().filter(test -> test.phase() == phase).mapToDouble(PhaseTest::jCme).findFirst()
                            .orElse(Double.NaN), 0))).toArray());
        }
        return table;
    }
}
