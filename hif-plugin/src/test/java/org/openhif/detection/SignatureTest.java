package org.openhif.detection;

import org.junit.jupiter.api.Test;
import org.openhif.estimation.LeastSquares;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

class SignatureTest {
    /** The monitor fits its causes to earlier frames, whose scores were made with other weights. */
    @Test
    void aBarelySeenCompanionScoresAnEarlierHealthyFrameAsNoise() {
        Rig rig = Rig.of(Rig.feeder());
        LeastSquares fit = new LeastSquares(rig.model());
        Hypotheses hypotheses = new Hypotheses(fit);
        List<double[]> scores = new ArrayList<>();
        for (Frame frame : rig.frames(Rig.scenario(10, 1, Conditions.IDEAL))) {
            fit.begin(frame.values());
            fit.solve(10);
            hypotheses.update();
            scores.add(new double[hypotheses.size()]);
            hypotheses.score(fit.mu(), scores.getLast());
        }
        DoubleSummaryStatistics squares = IntStream.range(hypotheses.rows(), hypotheses.size()).boxed()
                .flatMap(h -> hypotheses.companions(h).stream())
                .flatMapToDouble(companion -> scores.stream().mapToDouble(frame -> companion.score(h -> frame[h])))
                .map(score -> score * score).summaryStatistics();
        assertEquals(1, squares.getAverage(), 0.3);
        assertTrue(squares.getMax() < 25);
    }
}
