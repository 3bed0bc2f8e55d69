package org.openhif.report;

import org.jspecify.annotations.Nullable;
import org.openhif.model.MonitorTrace;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The frames just before and after one moment of a long run, which its whole timeline is too coarse to show. */
final class CloseUp {
    private static final int FRAMES_EACH_SIDE = 180;

    private final Deque<MonitorTrace> recent = new ArrayDeque<>();
    private @Nullable Timeline timeline;
    private int wanted;

    void add(MonitorTrace trace) {
        if (timeline != null && wanted > 0) {
            wanted--;
            timeline.add(trace);
        }
        recent.addLast(trace);
        if (recent.size() > FRAMES_EACH_SIDE) {
            recent.removeFirst();
        }
    }

    /** Makes the present the moment to show. */
    void aim() {
        timeline = new Timeline();
        recent.forEach(timeline::add);
        wanted = FRAMES_EACH_SIDE;
    }

    /** Empty unless it shows far less time than the whole. */
    Optional<Timeline> within(Timeline whole) {
        return Optional.ofNullable(timeline)
                .filter(part -> 10 * (part.last() - part.first()) < whole.last() - whole.first());
    }
}
