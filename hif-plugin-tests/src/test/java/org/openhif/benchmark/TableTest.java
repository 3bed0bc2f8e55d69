package org.openhif.benchmark;

import org.junit.jupiter.api.Test;

import java.util.Map;

import static org.junit.jupiter.api.Assertions.assertEquals;

class TableTest {
    @Test
    void worksOutRatiosAndPutsRealFeedersFirst() {
        Table table = new Table();
        table.add("10", Map.of(Figure.READINGS, 5000.0, Figure.STEP_CPU, 0.5, Figure.PEER, 4.0));
        table.add("1", Map.of(Figure.READINGS, 500.0, Figure.STEP_CPU, 0.1, Figure.PEER, Table.SKIPPED));
        table.add("ieee8500", Map.of(Figure.READINGS, 40_000.0, Figure.STEP_CPU, 10.0, Figure.RAISED, Table.NEVER));

        assertEquals("""
                |  | IEEE 8500 | Synthetic x 1 | Synthetic x 10 | Target |
                |---|---:|---:|---:|---|
                | Readings in a frame | 40,000 | 500 | 5,000 |  |
                | CPU time of the process for a step, ms | 10 | 0.1 | 0.5 |  |
                | That for each reading, against 321 buses | 2.5 | 2 | 1 | at most 3 on real feeders |
                | Raised at its place after, s | never |  |  |  |
                | **power-grid-model**'s iterative-linear estimate, ms |  | skipped | 4 |  |
                | That over the CPU time of a monitor step |  | skipped | 8 | at least 5 |
                """, table.markdown());
    }
}
