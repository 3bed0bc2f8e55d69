package org.openhif.diagnosis;

import org.junit.jupiter.api.Test;
import org.openhif.estimation.LeastSquares;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.simulation.Rig;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

class SignatureTest {
    @Test
    void evenABarelySeenCompanionScoresHealthyFramesAsNoise() {
        Rig rig = Rig.of(Rig.feeder());
        LeastSquares fit = new LeastSquares(rig.model());
        Hypotheses hypotheses = new Hypotheses(fit);
        double[] scores = new double[hypotheses.size()];
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (Frame frame : rig.frames(Rig.scenario(10, 1, Conditions.IDEAL))) {
            fit.begin(frame.values());
            fit.solve(10);
            hypotheses.update();
            hypotheses.score(fit.mu(), scores);
            IntStream.range(hypotheses.rows(), hypotheses.size()).filter(hypotheses::isTestable).boxed()
                    .flatMap(h -> hypotheses.companions(h).stream())
                    .forEach(companion -> squares.accept(Math.pow(companion.score(h -> scores[h]), 2)));
        }
        assertEquals(1, squares.getAverage(), 0.3);
        assertTrue(squares.getMax() < 25);
    }
}
