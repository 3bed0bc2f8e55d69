package org.openhif.monitoring;

import org.openhif.diagnosis.Cause;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.metering.Parameter;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Magnitude;

import java.util.Collections;
import java.util.Objects;
import java.util.function.DoubleSupplier;

/** When an incident is worth an alarm, and when that alarm is worth an update. */
final class AlarmRules {
    /** A {@link Cause#lead} that settles the kind of a cause at once: odds of 400 to 1. */
    private static final double DECISIVE = 12;
    /** No cause is named from fewer frames. */
    static final int LEAST_FRAMES = 4;
    /** With lesser odds the verdict waits for so long, and for so many frames. */
    private static final double WAIT_SECONDS = 0.35;
    private static final int WAIT_FRAMES = 6;
    /** A bad meter is in no hurry, and must outlast the fading of one wild reading. */
    private static final int METER_FRAMES = 16;
    /** A size must change by this factor to be worth an update. */
    private static final double RESIZED = 1.25;
    private final Hypotheses hypotheses;
    private final AlarmPublisher publisher;
    private final double minimumCurrent;
    private final DoubleSupplier clock;

    /** @param clock the time of the newest frame in seconds, which may be later than that of the evidence */
    AlarmRules(Hypotheses hypotheses, AlarmPublisher publisher, double minimumCurrent, DoubleSupplier clock) {
        this.clock = clock;
        this.hypotheses = hypotheses;
        this.publisher = publisher;
        this.minimumCurrent = minimumCurrent;
    }

    /** An alarm keeps its kind for as long as a cause of that kind could be true. */
    Cause choose(Incident incident, Cause cause) {
        Alarm alarm = incident.alarm;
        return alarm == null ? cause
                : cause.preferring(peer -> hypotheses.kind(peer.hypothesis()) == alarm.finding().kind());
    }

    /** @param frames since the onset */
    boolean isConfirmed(Incident incident, Cause cause, Evidence evidence, long frames, Moment now) {
        // A parameter is corrected for good, so it must not be a part of a passing upset.
        if (hypotheses.isParameter(cause.hypothesis()) && (evidence.window().frames() < LEAST_FRAMES
                || !evidence.causes().getFirst().peers().contains(cause.chosen()))) {
            return false;
        }
        double waits = Math.min((now.time() - incident.onset) / WAIT_SECONDS,
                (double) frames / now.frames(WAIT_FRAMES));
        if (incident.alarm != null) {
            return frames >= now.frames(LEAST_FRAMES);
        }
        if (hypotheses.kind(cause.hypothesis()) == FindingKind.BAD_MEASUREMENT) {
            return frames >= Math.max(LEAST_FRAMES, now.frames(METER_FRAMES))
                    && waits >= (incident.mayBeFault ? 2 : 1);
        }
        return frames >= now.frames(LEAST_FRAMES) && (cause.lead() > DECISIVE || waits >= 1)
                && !(hypotheses.isFault(cause.hypothesis()) && cause.chosen().size() < minimumCurrent);
    }

    /** Raises an incident's alarm, or updates it if there is news. One of another kind is cleared first. */
    void announce(Incident incident, Finding finding) {
        if (incident.alarm != null && incident.alarm.finding().kind() != finding.kind()) {
            clear(incident);
        }
        if (incident.alarm == null || isNews(finding, incident.alarm.finding(), finding.score() > incident.peakScore)) {
            incident.alarm = publisher.announce(incident.alarm, clock.getAsDouble(), incident.onset, finding);
        }
        incident.peakScore = Math.max(incident.peakScore, finding.score());
    }

    /** A wrong impedance is an alarm, and a tap or capacitor that has moved is only said; true if it was an alarm. */
    boolean announceParameter(Incident incident, Finding finding) {
        boolean alarming = hypotheses.parameter(incident.leader().hypothesis()).kind() == Parameter.Kind.ADMITTANCE;
        if (alarming) {
            announce(incident, finding);
        } else {
            clear(incident);
            publisher.note(clock.getAsDouble(), finding.description() + " The monitor allows for it.");
        }
        return alarming;
    }

    /** Fewer suspects are news while the evidence grows. Else only the fall of the first is, or another size. */
    private static boolean isNews(Finding now, Finding said, boolean stronger) {
        if (now.kind() == FindingKind.BAD_MEASUREMENT && said.phase() == null && said.suspects().size() > 1
                && !Collections.disjoint(now.suspects(), said.suspects())) {
            return false; // which channels of a failed device are wrong just now
        }
        if (!now.phases().equals(said.phases()) || !now.suspects().contains(said.suspects().getFirst())) {
            return true;
        }
        // The channels of a device have sizes of their own.
        boolean comparable = now.kind() != FindingKind.BAD_MEASUREMENT || now.suspects().size() == 1;
        return comparable && isResized(Objects.requireNonNull(now.size()), Objects.requireNonNull(said.size()))
                || stronger && !now.suspects().containsAll(said.suspects());
    }

    static boolean isResized(Magnitude size, Magnitude said) {
        double ratio = size.value() / said.value();
        return (ratio > RESIZED || ratio < 1 / RESIZED) && (said.value() < size.low() || said.value() > size.high());
    }

    void clear(Incident incident) {
        if (incident.alarm != null) {
            publisher.clear(incident.alarm, clock.getAsDouble());
            incident.alarm = null;
        }
    }
}
