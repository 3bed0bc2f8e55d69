package org.openhif.monitoring;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;

/**
 * Makes one alarm of a cause that several lanes find. It has the words of the lane that names the fewest suspects, and
 * lasts until all of them have cleared it.
 */
final class JointAlarms {
    private final Consumer<Alarm> listener;
    /** By the id that a lane gave it. */
    private final Map<Long, Part> parts = new TreeMap<>();
    private long nextId = 1;

    /** A lane's last word, and the id under which the listener knows it. */
    private record Part(Lane lane, Alarm word, long jointId) {
    }

    JointAlarms(Consumer<Alarm> listener) {
        this.listener = listener;
    }

    long newId() {
        return nextId++;
    }

    void hear(Lane lane, Alarm alarm) {
        Part old = parts.remove(alarm.id());
        long id = old != null ? old.jointId() : parts.values().stream()
                .filter(part -> isSame(part.word().finding(), alarm.finding())
                        && parts(part.jointId()).noneMatch(other -> other.lane().equals(lane)))
                .mapToLong(Part::jointId).findFirst().orElse(alarm.id());
        Optional<Alarm> said = best(Stream.concat(Stream.ofNullable(old), parts(id)));
        if (alarm.event() != Alarm.Event.CLEARED) {
            parts.put(alarm.id(), new Part(lane, alarm, id));
        }
        Optional<Alarm> best = best(parts(id));
        if (best.isEmpty() || !best.equals(said)) {
            Alarm word = best.orElse(alarm);
            listener.accept(new Alarm(id, alarm.time(), best.isEmpty() || said.isEmpty() ? alarm.event()
                    : Alarm.Event.UPDATED, word.onset(), word.finding()));
        }
    }

    private static boolean isSame(Finding one, Finding other) {
        return one.kind() == other.kind() && one.phases().equals(other.phases())
                && !Collections.disjoint(one.suspects(), other.suspects());
    }

    private Stream<Part> parts(long jointId) {
        return parts.values().stream().filter(part -> part.jointId() == jointId);
    }

    private static Optional<Alarm> best(Stream<Part> parts) {
        return parts.map(Part::word).min(Comparator.comparingInt((Alarm word) -> word.finding().suspects().size())
                .thenComparingLong(Alarm::id));
    }

    /** Clears the alarms of a lane that ends. */
    void drop(Lane lane, double time) {
        lane.unclearedAlarms().forEach(last -> hear(lane,
                new Alarm(last.id(), time, Alarm.Event.CLEARED, last.onset(), last.finding())));
    }

    /** The lanes' open alarms, as the listener knows them. */
    List<Alarm> open(List<Lane> lanes) {
        Map<Long, Long> joined = joined();
        Map<Long, List<Part>> joint = lanes.stream().flatMap(lane -> lane.openAlarms().stream()
                        .map(word -> new Part(lane, word, joined.getOrDefault(word.id(), word.id()))))
                .collect(Collectors.groupingBy(Part::jointId, LinkedHashMap::new, Collectors.toList()));
        return joint.entrySet().stream().map(entry -> {
            Alarm word = best(entry.getValue().stream()).orElseThrow();
            return new Alarm(entry.getKey(), word.time(), word.event(), word.onset(), word.finding());
        }).toList();
    }

    long nextId() {
        return nextId;
    }

    /** By a lane's id of an alarm, the id under which the listener knows it. */
    Map<Long, Long> joined() {
        Map<Long, Long> joined = new TreeMap<>();
        parts.forEach((id, part) -> joined.put(id, part.jointId()));
        return joined;
    }

    /** Goes on with the lanes of a saved state. */
    void restore(List<Lane> lanes, long savedNextId, Map<Long, Long> joined) {
        nextId = savedNextId;
        parts.clear();
        lanes.forEach(lane -> lane.unclearedAlarms().forEach(word -> parts.put(word.id(),
                new Part(lane, word, joined.getOrDefault(word.id(), word.id())))));
    }
}
