package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Alarm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Something that the monitor has found and keeps as an unknown, whether or not it has raised an alarm. */
final class Cause {
    /** How it came to light. */
    enum Discovery {
        /** As a change in the scores. */
        CHANGE,
        /** Too large for a standing error, from the start. */
        AT_START,
        /** Too large for a standing error, after growing too slowly to show as a change. */
        CREEPING
    }

    final Discovery discovery;
    /** In seconds. */
    final double onset;
    /** The number of its first frame in the history. */
    final long firstFrame;
    /** By meter, what its own reading said at the onset. */
    final Map<Integer, Double> testimony = new HashMap<>();
    int hypothesis;
    /** Empty while its hypothesis cannot be tested. */
    List<Signature> signatures = List.of();
    boolean large;
    /** Whether it is a plausible error of branch data, which the next fit takes over. */
    boolean learnable;
    /** Whether it is a branch that has opened untold, so that the model no longer fits the readings. */
    boolean switching;
    /** Whether it was called a bad meter only for want of evidence for a fault. */
    boolean doubtful;
    /** The evidence at its last review, and the highest mean score so far. */
    double score;
    double peak;
    long nextReview;
    /** The last word on it: the alarm, or else whether a status line has named it. */
    @Nullable Alarm alarm;
    boolean mentioned;

    Cause(int hypothesis, Discovery discovery, double onset, long firstFrame) {
        this.hypothesis = hypothesis;
        this.discovery = discovery;
        this.onset = onset;
        this.firstFrame = firstFrame;
    }
}
