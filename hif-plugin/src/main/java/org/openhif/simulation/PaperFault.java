package org.openhif.simulation;

import org.openhif.model.PaperComparison;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.List;

/** One of the three faults of the paper's case study, with the figures of its Tables I to VI. */
record PaperFault(Place place, PaperComparison.Tables tables) {
    static final List<PaperFault> ALL = List.of(
            of(new Place("B20", Phase.A), 20.35, 23.73, 4.08, 250.7226,
                    row("P:20", 1.6388, 12.5684), row("P:20-19", 1.4147, -4.5078), row("P:19-20", 1.4058, 4.2587),
                    row("Q:20", 1.7335, -3.9474), row("P:21-20", 1.1959, 3.1522), row("P:20-21", 1.1954, -3.0565)),
            of(new Place("B10", Phase.B), 48.65, 52.37, 4.78, 241.7247,
                    row("P:10", 1.2862, 11.7488), row("P:9-10", 1.5342, 4.2983), row("P:10-9", 1.5433, -3.8723),
                    row("P:11-10", 1.5546, 3.3604), row("P:10-11", 1.5534, -3.2135), row("P:9", 1.0557, 3.0204)),
            // Table VI does list Q:28 twice.
            of(new Place("B28", Phase.C), 86.07, 89.26, 5.92, 242.1354,
                    row("P:28", 0.9316, 13.8367), row("P:29-28", 1.4273, 6.2406), row("P:27-28", 1.7423, 5.7956),
                    row("P:28-29", 1.4639, -4.8387), row("P:28-27", 1.7292, -4.5188), row("Q:28", 0.3208, -3.7285),
                    row("P:27", 0.9033, 3.7171), row("Q:28", 0.4279, -3.4318), row("P:29", 2.1124, 3.1529)));

    private static PaperFault of(Place place, double preFault, double postFault, double current, double jCme,
                                 PaperComparison.Row... rows) {
        return new PaperFault(place,
                new PaperComparison.Tables(preFault, postFault, current, jCme, 228.5799, List.of(rows)));
    }

    private static PaperComparison.Row row(String measurement, double innovationIndex, double normalizedCme) {
        return new PaperComparison.Row(measurement, innovationIndex, normalizedCme);
    }

    /** A RMS. */
    double current() {
        return tables.smallest();
    }
}
