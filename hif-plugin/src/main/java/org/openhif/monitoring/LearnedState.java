package org.openhif.monitoring;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.openhif.diagnosis.Ranking;
import org.openhif.model.Alarm;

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

    /** The same without some alarms, by their ids. The frames that held their causes are no baseline then. */
    LearnedState without(Set<Long> ids) {
        Optional<OpenAlarm> first = alarms.stream().filter(open -> ids.contains(open.alarm().id())).findFirst();
        Map<String, float[]> rest = new TreeMap<>(columns);
        first.filter(open -> open.baselineFrames() > 0).ifPresent(open -> Stream.of(".residuals", ".readings")
                .forEach(part -> rest.put("baseline" + part, columns.get(open.baselineName() + part))));
        return new LearnedState(identity, warmUpSeconds, first.map(OpenAlarm::baselineFrames).orElse(baselineFrames),
                rest, alarms.stream().filter(open -> !ids.contains(open.alarm().id())).toList());
    }
}
