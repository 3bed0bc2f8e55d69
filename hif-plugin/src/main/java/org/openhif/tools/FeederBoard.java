package org.openhif.tools;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openhif.api.HifMonitor;
import org.openhif.api.Watchdog;
import org.openhif.io.SourceHealth;
import org.openhif.model.Alarm;
import org.openhif.model.FindingKind;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;
import org.openhif.model.TimeFormat;
import org.openhif.report.Feeder;
import org.openhif.report.FeederStatus;

/**
 * Where one feeder's monitor posts what it knows, for others to read. A reader holds its lock only to copy a few
 * references, and never has the monitor's, so no client delays a frame.
 */
final class FeederBoard implements MonitorListener {
    private static final int MOST_CLEARED = 10;
    /** Any other status is a passing remark, such as "No frames for 3 s.", which belongs in the log alone. */
    private static final Pattern CONDITION = Pattern.compile("Watching|Blind|Warming");
    /** An arc may go out before anyone has looked, and leave the conductor on the ground. */
    private static final Duration ATTENTION = Duration.ofHours(1);
    private static final Duration SENSITIVITY_INTERVAL = Duration.ofSeconds(1);

    private final Supplier<TimeFormat> times;
    private final Map<Long, Alarm> open = new LinkedHashMap<>();
    private final Deque<Alarm> cleared = new ArrayDeque<>();
    private final Map<FindingKind, Long> raised = new EnumMap<>(FindingKind.class);
    private String name;
    private MonitorStatus status = new MonitorStatus(0, MonitorStatus.Kind.WARMING_UP, "Starting.", List.of());
    private Map<Place, Double> detectable = Map.of();
    private Supplier<List<SourceHealth>> sources = List::of;
    private @Nullable Feeder topology;
    private @Nullable Watchdog watchdog;
    private long clearedAt;
    private long frames;
    private double time = Double.NaN;
    private long frameAt = System.nanoTime();
    private long sensitivityDue = frameAt;
    private boolean ended;

    /** A feeder without a name takes that of its network. */
    FeederBoard(String name, Supplier<TimeFormat> times) {
        this.name = name;
        this.times = times;
    }

    /** Before the first frame, and after each change of the network. */
    synchronized void setNetwork(Feeder feeder, Map<Place, Double> currents) {
        topology = feeder;
        detectable = currents;
        name = name.isEmpty() ? feeder.name() : name;
    }

    /** @param guard null for a replay */
    synchronized void setWatchdog(@Nullable Watchdog guard) {
        watchdog = guard;
    }

    synchronized void setSources(Supplier<List<SourceHealth>> health) {
        sources = health;
    }

    /** An alarm from before a restart is open, but was not raised in this run. */
    synchronized void resumed(Alarm alarm) {
        open.put(alarm.id(), alarm);
    }

    @Override
    public synchronized void onAlarm(Alarm alarm) {
        FindingKind kind = alarm.finding().kind();
        if (alarm.event() != Alarm.Event.CLEARED) {
            open.put(alarm.id(), alarm);
            raised.merge(kind, alarm.event() == Alarm.Event.RAISED ? 1L : 0L, Long::sum);
        } else if (open.remove(alarm.id()) != null && kind.isHazard()) {
            cleared.addFirst(alarm);
            clearedAt = System.nanoTime();
            if (cleared.size() > MOST_CLEARED) {
                cleared.removeLast();
            }
        }
    }

    @Override
    public synchronized void onStatus(MonitorStatus latest) {
        if (latest.kind() != status.kind() || CONDITION.matcher(latest.message()).lookingAt()) {
            status = latest;
        }
        sensitivityDue = System.nanoTime();
    }

    /** Before each frame is judged, so that what the monitor says of it never stands beside a long silence. */
    synchronized void frameCame(double frameTime) {
        time = frameTime;
        frameAt = System.nanoTime();
    }

    /** On the monitor's thread, after each frame. */
    void onFrame(HifMonitor monitor) {
        if (countFrame()) {
            Map<Place, Double> currents = monitor.detectableCurrents();
            synchronized (this) {
                detectable = currents;
            }
        }
    }

    /** Says whether the sensitivity is due again. */
    private synchronized boolean countFrame() {
        frames++;
        frameAt = System.nanoTime();
        boolean due = frameAt - sensitivityDue >= 0;
        sensitivityDue = due ? frameAt + SENSITIVITY_INTERVAL.toNanos() : sensitivityDue;
        return due;
    }

    synchronized void ended() {
        ended = true;
    }

    /** A monitor that has ended or is stuck is blind, whatever its last word was. */
    synchronized FeederStatus read() {
        FeederStatus last = copy();
        String silent = silentBecause();
        return silent == null || last.isBlindEverywhere() ? last : last.blindEverywhere(silent);
    }

    private @Nullable String silentBecause() {
        return ended ? "its input has ended." : watchdog != null && watchdog.isOverdue() ? "no frame is being judged."
                : null;
    }

    private FeederStatus copy() {
        return new FeederStatus(name, status.kind(), status.message(), status.places(), List.copyOf(open.values()),
                List.copyOf(cleared), !cleared.isEmpty() && System.nanoTime() - clearedAt < ATTENTION.toNanos(),
                Map.copyOf(raised), detectable, frames, time,
                Duration.ofNanos(System.nanoTime() - frameAt), sources.get(), times.get(), topology);
    }
}
