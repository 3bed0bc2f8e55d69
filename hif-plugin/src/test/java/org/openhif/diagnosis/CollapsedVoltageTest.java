package org.openhif.diagnosis;

import org.junit.jupiter.api.Test;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.Frame;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.util.Arrays;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

class CollapsedVoltageTest {
    @Test
    void theEstimateWarnsOfVoltagesUnderHalfTheNominalOnes() {
        Rig rig = Rig.of(Feeders.radial(0));
        StateEstimator estimator = new StateEstimator(rig.model(), EstimatorSettings.DEFAULT,
                BadDataSearch::new);
        double[] values = rig.model().nominalFrame().values();
        assertFalse(estimator.estimate(new Frame(0, values)).message().contains("under half"));

        // At 0.4 times the voltage, the same admittances draw 0.16 times the power.
        Arrays.setAll(values, m -> values[m] * (rig.model().type(m).isPower() ? 0.16
                : rig.model().type(m).isAngle() ? 1 : 0.4));
        assertTrue(estimator.estimate(new Frame(0, values)).message().contains("at B0 and B1 is under half"));
    }
}
