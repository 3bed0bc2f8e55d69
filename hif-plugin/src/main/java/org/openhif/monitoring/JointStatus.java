package org.openhif.monitoring;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.Sentences;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;

/** Says what the lanes see together. A place is blind only if it is so in every lane that has warmed up. */
final class JointStatus {
    private final Consumer<MonitorStatus> listener;
    private final Map<Lane, AlarmPublisher.Condition> conditions = new HashMap<>();
    private List<Lane> lanes = List.of();
    private AlarmPublisher.@Nullable Condition said;
    private boolean gathering;

    JointStatus(Consumer<MonitorStatus> listener) {
        this.listener = listener;
    }

    /** @param present the lanes from now on, the fastest first */
    void follow(List<Lane> present) {
        lanes = present;
        conditions.keySet().retainAll(lanes);
    }

    void hear(Lane lane, double time, AlarmPublisher.Condition condition) {
        conditions.put(lane, condition);
        if (!gathering) {
            update(time);
        }
    }

    /** Says just the outcome of what several lanes say. */
    void atOnce(double time, Runnable changes) {
        gathering = true;
        changes.run();
        gathering = false;
        update(time);
    }

    void update(double time) {
        AlarmPublisher.Condition joint = conditions.isEmpty() ? said
                : lanes.stream().map(conditions::get).distinct().count() == 1 ? conditions.get(lanes.getFirst())
                : joint();
        if (joint != null && !joint.equals(said)) {
            said = joint;
            note(time, joint.message());
        }
    }

    private AlarmPublisher.Condition joint() {
        List<AlarmPublisher.Condition> all = lanes.stream().map(conditions::get).filter(Objects::nonNull).toList();
        List<AlarmPublisher.Condition> warm = all.stream()
                .filter(condition -> condition.kind() != MonitorStatus.Kind.WARMING_UP).toList();
        StringBuilder details = new StringBuilder();
        lanes.stream().filter(conditions::containsKey).forEach(lane -> details.append(" With the readings of every ")
                .append(Sentences.number(lane.pace())).append(" s: ")
                .append(Objects.requireNonNull(conditions.get(lane)).message()));
        if (warm.isEmpty()) {
            return new AlarmPublisher.Condition(MonitorStatus.Kind.WARMING_UP, "Warming up." + details, List.of());
        }
        Set<Place> blind = new LinkedHashSet<>(warm.getFirst().places());
        warm.forEach(condition -> blind.retainAll(new HashSet<>(condition.places())));
        boolean watching = warm.stream().anyMatch(condition -> condition.kind() == MonitorStatus.Kind.WATCHING)
                || lanes.getFirst().supplySide().containsAll(blind) && lanes.stream().anyMatch(Lane::isWatching);
        return DetectionLimits.condition(watching, List.copyOf(blind), details.toString());
    }

    /** Says something in the present status. */
    void note(double time, String message) {
        if (said != null) {
            listener.accept(new MonitorStatus(time, said.kind(), message, said.places()));
        }
    }
}
