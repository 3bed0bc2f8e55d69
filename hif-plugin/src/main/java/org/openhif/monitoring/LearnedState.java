package org.openhif.monitoring;

import org.openhif.diagnosis.Ranking;
import org.openhif.model.Alarm;

import java.util.List;
import java.util.Map;

/**
 * What a monitor carries over a restart or a change of the network.
 *
 * @param warmUpSeconds  the length of the warm-up that was under way; 0 if none was
 * @param baselineFrames the number of frames behind the columns "baseline"
 * @param columns        learned values by name, each in the order of the identity's hypotheses
 */
record LearnedState(ModelFingerprint identity, double warmUpSeconds, int baselineFrames, Map<String, float[]> columns,
                    List<OpenAlarm> alarms) {

    /**
     * An alarm that is not cleared, with the last word on it.
     *
     * @param terms          the hypotheses that it consists of, with their sizes
     * @param baselineFrames the number of frames behind the columns of its own baseline; 0 if it has none
     * @param corrected      whether it is a wrong parameter that the standing errors have taken over
     */
    record OpenAlarm(List<Ranking.Candidate> terms, int baselineFrames, boolean corrected, Alarm alarm) {
        String baselineName() {
            return "alarm" + alarm.id();
        }
    }
}
