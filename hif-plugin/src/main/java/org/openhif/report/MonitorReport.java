package org.openhif.report;

import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;
import org.openhif.model.StateEstimate;
import org.openhif.model.TimeFormat;

/** The report of a monitor's run, gathered in bounded memory. Any thread may ask for the page. */
public final class MonitorReport implements MonitorListener {
    private static final int MOST_ALARMS = 100;
    private static final int MOST_STATUSES = 200;
    /** A pause of more than a second and than so many mean intervals is worth a sentence. */
    private static final int PAUSE_INTERVALS = 10;
    private static final Comparator<Life> BY_URGENCY = Comparator
            .comparing((Life life) -> !life.finding.kind().isHazard())
            .thenComparing(life -> !life.open()).thenComparing(life -> -life.id);

    private final Timeline timeline = new Timeline();
    private final CloseUp closeUp = new CloseUp();
    private final Map<Long, Life> alarms = new HashMap<>();
    private final Deque<MonitorStatus> statuses = new ArrayDeque<>();
    private final Set<Place> everBlind = new LinkedHashSet<>();
    /** Blind by design, so no reason to check anything. */
    private final Set<Place> supplySide = new LinkedHashSet<>();
    private Feeder feeder;
    private int places = Integer.MAX_VALUE;
    private long frames;
    private long watched;
    private double longestPause;
    private double longestPauseEnd;
    private long alarmCount;
    private long closeUpAlarm = -1;
    private boolean frameWanted;
    private @Nullable Supplier<StateEstimate> shown;

    /**
     * An alarm so far.
     *
     * @param raised  NaN if that was before this run, and is not known
     * @param cleared NaN while it is open
     * @param finding the monitor's last word before that
     */
    private record Life(long id, double onset, double raised, double cleared, Finding finding) {
        boolean open() {
            return Double.isNaN(cleared);
        }

        String when(Timeline timeline) {
            return "Began at " + timeline.text(onset) + ", raised "
                    + (Double.isNaN(raised) ? "before this run, " : Words.duration(raised - onset) + " later, ")
                    + (open() ? "still open" : "cleared at " + timeline.text(cleared));
        }
    }

    public MonitorReport(Feeder feeder) {
        this.feeder = feeder;
    }

    /** Has the page write its times as the frames do. */
    public synchronized void setTimeFormat(TimeFormat format) {
        timeline.setFormat(format);
    }

    /** Tells how many places there are, so that the page knows when all of them are blind. */
    public synchronized void setPlaces(int count) {
        places = count;
    }

    @Override
    public synchronized void onAlarm(Alarm alarm) {
        Life before = alarms.get(alarm.id());
        boolean cleared = alarm.event() == Alarm.Event.CLEARED;
        alarmCount += before == null ? 1 : 0;
        double raised = alarm.event() == Alarm.Event.RAISED ? alarm.time()
                : before == null ? Double.NaN : before.raised;
        alarms.put(alarm.id(), new Life(alarm.id(), alarm.onset(), raised,
                cleared ? alarm.time() : Double.NaN, cleared && before != null ? before.finding : alarm.finding()));
        if (alarms.size() > MOST_ALARMS) {
            alarms.remove(Collections.max(alarms.values(), BY_URGENCY).id);
        }
        if (!cleared && Collections.min(alarms.values(), BY_URGENCY).id == alarm.id()) {
            frameWanted = true;
            if (closeUpAlarm != alarm.id() && frames > 0) {
                closeUpAlarm = alarm.id();
                closeUp.aim();
            }
        }
    }

    @Override
    public synchronized void onStatus(MonitorStatus status) {
        statuses.addLast(status);
        if (frames > 0 || !blindEverywhere()) { // the wait for the first frame is no part of the time covered
            (status.kind() == MonitorStatus.Kind.WATCHING ? supplySide : everBlind).addAll(status.places());
        }
        if (statuses.size() > MOST_STATUSES) {
            statuses.removeFirst();
        }
    }

    /**
     * Takes a frame after the monitor has. A page draws the topology, and asks for the estimate, of one frame only.
     *
     * @param trace null if the frame was not judged
     */
    public synchronized void add(double time, @Nullable MonitorTrace trace, Feeder topology,
                                 Supplier<StateEstimate> estimate) {
        if (time - timeline.last() > longestPause) {
            longestPause = time - timeline.last();
            longestPauseEnd = time;
        }
        frames++;
        timeline.reach(time);
        if (trace != null) {
            watched += warmingUp() || blindEverywhere() ? 0 : 1;
            timeline.add(trace);
            closeUp.add(trace);
            if (frameWanted || alarms.isEmpty() || shown == null) {
                shown = estimate;
                feeder = topology;
            }
            frameWanted = false;
        }
    }

    private boolean warmingUp() {
        return !statuses.isEmpty() && statuses.getLast().kind() == MonitorStatus.Kind.WARMING_UP;
    }

    private boolean blindEverywhere() {
        return !statuses.isEmpty() && statuses.getLast().kind() == MonitorStatus.Kind.BLIND
                && statuses.getLast().places().size() >= places;
    }

    public synchronized String html() {
        List<Life> ranked = alarms.values().stream().sorted(BY_URGENCY).toList();
        Diagram diagram = new Diagram(feeder);
        diagram.blind(Sets.union(everBlind, supplySide));
        List<Html> cards = ranked.stream()
                .map(life -> new Advice(life.finding, feeder).card(diagram, life.id, life.when(timeline))).toList();
        Page page = new Page("Monitor", feeder, headline(ranked).with(caveats())).fact("Network", feeder.size())
                .fact("Frames watched", Words.count(watched) + " of " + Words.count(frames))
                .fact("Time covered", frames == 0 ? Words.NONE : Words.duration(timeline.last() - timeline.first()))
                .fact("Alarms", Words.count(alarmCount) + ", of which "
                        + ranked.stream().filter(Life::open).count() + " open");
        page.section("feeder", "Where", diagram.caption() + (cards.isEmpty() ? ""
                : " Choose an alarm to see its suspects (solid) and the branches to patrol (dashed).")
                + (alarmCount > cards.size() ? " Only the " + cards.size() + " most urgent alarms are shown." : ""),
                diagram.html(), Html.of("<div class=\"cards\">{}</div>", cards));
        if (shown != null) {
            List<Timeline.Span> spans = spans(ranked);
            page.section("evidence", "Evidence", Timeline.CAPTION, timeline.html(spans));
            closeUp.within(timeline).ifPresent(part -> page.section("close-up", "Around alarm " + closeUpAlarm,
                    "Every frame shortly before and after it was raised.", part.html(spans)));
            FrameSections.add(page, diagram, feeder, List.of(), shown.get(), timeline);
        }
        if (!statuses.isEmpty()) {
            HtmlTable table = new HtmlTable("From", "State", "Message");
            statuses.forEach(status -> table.row(timeline.text(status.time()), Words.name(status.kind()),
                    status.message()));
            page.section("states", "What the monitor could see", statuses.size() < MOST_STATUSES
                    ? "Each change of its state." : "The last " + MOST_STATUSES + " changes of its state.",
                    table.html());
        }
        return page.html();
    }

    private List<Timeline.Span> spans(List<Life> lives) {
        List<Timeline.Span> spans = new ArrayList<>();
        double end = timeline.last();
        for (MonitorStatus status : statuses.reversed()) {
            if (status.kind() == MonitorStatus.Kind.WARMING_UP) {
                spans.add(new Timeline.Span("idle", status.time(), end, "warming up"));
            }
            end = status.time();
        }
        lives.forEach(life -> spans.add(new Timeline.Span(new Advice(life.finding, feeder).style(),
                Double.isNaN(life.raised) ? timeline.first() : life.raised,
                life.open() ? timeline.last() : life.cleared, "alarm " + life.id)));
        return spans;
    }

    private Headline headline(List<Life> ranked) {
        if (watched > 0 && blindEverywhere() && ranked.stream().noneMatch(life -> life.finding.kind().isHazard())) {
            return new Headline(Headline.Tone.UNKNOWN, "The monitor is blind", List.of("It has seen nothing since "
                    + timeline.text(statuses.getLast().time()) + ", and had raised no fault alarm until then."));
        }
        if (ranked.isEmpty()) {
            return watched == 0 ? new Headline(Headline.Tone.UNKNOWN, "The monitor never began to watch", List.of(
                    statuses.isEmpty() ? "No frame was judged." : statuses.getLast().message(),
                    "This does not mean that the network is healthy."))
                    : new Headline(caveats().isEmpty() ? Headline.Tone.CLEAR : Headline.Tone.CHECK,
                            "No fault found" + (everBlind.isEmpty() ? "" : " where the meters can see"),
                            List.of("The monitor raised no alarm up to " + timeline.text(timeline.last()) + "."
                                    + (supplySide.isEmpty() ? "" : " It does not watch the supply side, "
                                    + Words.list(elements(supplySide)) + ".")));
        }
        Life lead = ranked.getFirst();
        Advice advice = new Advice(lead.finding, feeder);
        List<String> sentences = new ArrayList<>(advice.actions());
        sentences.add(lead.when(timeline) + "." + (advice.isFault() && !lead.open()
                ? " An arc that has gone out may have left the conductor on the ground." : ""));
        if (ranked.size() > 1) {
            sentences.add("Also found: " + Words.list(ranked.stream().skip(1)
                    .map(life -> new Advice(life.finding, feeder).title()).toList()) + ".");
        }
        return new Headline(advice.tone(), advice.title(), sentences);
    }

    private List<String> caveats() {
        List<String> sentences = new ArrayList<>();
        Set<String> blind = elements(statuses.isEmpty() || statuses.getLast().kind() == MonitorStatus.Kind.WATCHING
                ? List.of() : statuses.getLast().places());
        if (blindEverywhere()) {
            if (watched > 0 || !alarms.isEmpty()) { // else the headline has it
                sentences.add(statuses.getLast().message());
            }
        } else if (!blind.isEmpty()) {
            sentences.add("The monitor is blind, on one phase or more, at " + Words.list(blind) + ".");
        }
        Set<String> earlier = Sets.difference(elements(Sets.difference(everBlind, supplySide)), blind);
        if (!earlier.isEmpty()) {
            sentences.add("For part of the time it was blind at " + Words.list(earlier) + ".");
        }
        if (frames > 2 && longestPause > Math.max(1,
                PAUSE_INTERVALS * (timeline.last() - timeline.first() - longestPause) / (frames - 2))) {
            sentences.add("The longest pause without frames lasted " + Words.duration(longestPause) + ", until "
                    + timeline.text(longestPauseEnd) + ".");
        }
        if (watched > 0 && warmingUp()) {
            sentences.add("It has been warming up again since " + timeline.text(statuses.getLast().time()) + ".");
        }
        return sentences;
    }

    private static Set<String> elements(Collection<Place> places) {
        return places.stream().map(Place::element).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
