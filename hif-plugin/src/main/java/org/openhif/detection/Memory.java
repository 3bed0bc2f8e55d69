package org.openhif.detection;

import org.openhif.model.Alarm;

import java.util.List;
import java.util.Map;

/**
 * What a monitor carries over a restart or a change of the network.
 *
 * @param warmUpSeconds  the length of the warm-up that was under way; 0 if none was
 * @param baselineFrames behind the last fit of the standing errors
 * @param columns        learned values by name, each in the order of the identity's hypotheses
 */
record Memory(Identity identity, double warmUpSeconds, int baselineFrames, Map<String, double[]> columns,
              List<OpenAlarm> alarms) {

    /** An alarm that is not cleared, with the last word on it. */
    record OpenAlarm(int hypothesis, boolean doubtful, boolean switching, Alarm alarm) {
    }

    double[] column(String name) {
        return columns.getOrDefault(name, new double[0]);
    }
}
