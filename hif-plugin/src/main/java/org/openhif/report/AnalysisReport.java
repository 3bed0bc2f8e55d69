package org.openhif.report;

import org.jspecify.annotations.Nullable;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.HifVerdict;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.TimeFormat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The report of an analysis, gathered frame by frame in bounded memory. Any thread may ask for the page. */
public final class AnalysisReport {
    private static final int MOST_CAUSES = 100;

    private final Feeder feeder;
    private final double falseAlarmProbability;
    private final Timeline timeline = new Timeline();
    private final List<Sightings> causes = new ArrayList<>();
    private final Set<Place> blind = new LinkedHashSet<>();
    private Map<String, List<HifVerdict>> postContingency = Map.of();
    private long frames;
    private long judged;
    private long withFindings;
    private long dropped;
    private String firstFailure = "There was no frame.";
    private @Nullable Shown shown;

    /** The frame that is shown in detail: that of the most urgent finding, or the last one judged. */
    private record Shown(HifVerdict verdict, Optional<Finding> finding, Supplier<@Nullable StateEstimate> estimate) {
        boolean outranks(Shown earlier) {
            return earlier.finding.isEmpty()
                    || finding.isPresent() && Advice.BY_URGENCY.compare(finding.get(), earlier.finding.get()) < 0;
        }
    }

    /** The probability is that of the calibrated rule, for each frame. */
    public AnalysisReport(Feeder feeder, double falseAlarmProbability) {
        this.feeder = feeder;
        this.falseAlarmProbability = falseAlarmProbability;
    }

    /** Has the page write its times as the frames do. */
    public synchronized void setTimeFormat(TimeFormat format) {
        timeline.setFormat(format);
    }

    /** Takes the next frame's verdict. Only one frame's estimate is ever asked for, and may be null. */
    public synchronized void add(HifVerdict verdict, Supplier<@Nullable StateEstimate> estimate) {
        frames++;
        timeline.reach(verdict.time());
        if (verdict.status() == Status.NOT_CONVERGED || verdict.status() == Status.BLIND
                || verdict.phases().isEmpty()) {
            firstFailure = frames - judged == 1 ? verdict.message() : firstFailure;
            return;
        }
        judged++;
        withFindings += verdict.findings().isEmpty() ? 0 : 1;
        blind.addAll(verdict.blindPlaces());
        timeline.add(new MonitorTrace(verdict.time(), verdict.leadingScore(), verdict.scoreThreshold(),
                verdict.phases()));
        verdict.findings().forEach(finding -> count(finding, verdict));
        Shown candidate = new Shown(verdict, verdict.findings().stream().min(Advice.BY_URGENCY), estimate);
        if (shown == null || candidate.outranks(shown)) {
            shown = candidate;
        }
    }

    /** The verdicts after each contingency, by its id. */
    public synchronized void setPostContingency(Map<String, List<HifVerdict>> verdicts) {
        postContingency = verdicts;
    }

    private ContingencySection.Outcome outcome(String contingency, List<HifVerdict> verdicts) {
        AnalysisReport own = new AnalysisReport(feeder, falseAlarmProbability);
        own.timeline.setFormat(timeline.format());
        verdicts.forEach(verdict -> own.add(verdict, () -> null));
        own.rank();
        return new ContingencySection.Outcome(contingency, own.frames, own.judged, own.withFindings,
                own.headline().with(own.caveats()));
    }

    private void count(Finding finding, HifVerdict verdict) {
        for (Sightings cause : causes) {
            if (cause.add(finding, verdict, judged)) {
                return;
            }
        }
        causes.add(new Sightings(finding, verdict, judged));
        if (causes.size() > MOST_CAUSES) {
            rank();
            causes.removeLast();
            dropped++;
        }
    }

    private void rank() {
        causes.sort(Comparator.comparing(this::doubtful).thenComparing(Sightings::finding, Advice.BY_URGENCY));
    }

    private boolean doubtful(Sightings cause) {
        return cause.couldBeChance(judged, falseAlarmProbability);
    }

    public synchronized String html() {
        rank();
        Diagram diagram = new Diagram(feeder);
        diagram.blind(blind);
        List<Html> cards = new ArrayList<>();
        List<Timeline.Span> spans = new ArrayList<>();
        for (Sightings cause : causes) {
            Advice advice = new Advice(cause.finding(), feeder);
            int number = cards.size() + 1;
            cards.add(advice.card(diagram, number,
                    cause.when(judged, timeline) + (doubtful(cause) ? "; may be chance" : "")));
            spans.add(cause.span(advice.style(), doubtful(cause) ? Integer.toString(number) : "finding " + number));
        }
        ContingencySection after = new ContingencySection(postContingency.entrySet().stream()
                .map(entry -> outcome(entry.getKey(), entry.getValue())).toList());
        Page page = new Page("Fault analysis", feeder, after.amend(headline().with(caveats())))
                .fact("Network", feeder.size())
                .fact("Frames judged", Words.count(judged) + " of " + Words.count(frames))
                .fact("Frames with a finding", Words.count(withFindings));
        page.section("feeder", "Where", diagram.caption() + (cards.isEmpty() ? ""
                : " Choose a finding to see its suspects (solid) and the branches to patrol (dashed).")
                + (dropped > 0 ? " " + Words.count(dropped, "weaker finding") + " left out." : ""), diagram.html(),
                Html.of("<div class=\"cards\">{}</div>", cards));
        after.addTo(page);
        if (shown != null) {
            HifVerdict verdict = shown.verdict;
            page.fact("Rule", verdict.rule() == DecisionRule.PUBLISHED ? "Published" : "Calibrated, false alarms in "
                    + Words.percent(falseAlarmProbability) + " of frames");
            page.section("evidence", "Evidence", verdict.rule() == DecisionRule.PUBLISHED
                    ? "The published rule looks for a cause where a phase's J_CME exceeds its threshold."
                    : Timeline.CAPTION, timeline.last() > timeline.first() ? timeline.html(spans) : tests(verdict));
            StateEstimate estimate = shown.estimate.get();
            if (estimate != null) {
                FrameSections.add(page, diagram, feeder, verdict.suspectMeasurements(), estimate, timeline);
            }
        }
        return page.html();
    }

    private Headline headline() {
        if (shown == null) {
            return new Headline(Headline.Tone.UNKNOWN, "No frame could be judged",
                    List.of(firstFailure, "This does not mean that the network is healthy."));
        }
        if (causes.isEmpty()) {
            return new Headline(blind.isEmpty() && judged == frames ? Headline.Tone.CLEAR : Headline.Tone.CHECK,
                    "No fault found" + (judged > 1 ? " in " + Words.count(judged, "frame") : "")
                            + (blind.isEmpty() ? "" : " where the meters can see"),
                    List.of(judged == 1 && shown.verdict.status() != Status.OK ? shown.verdict.message()
                            : "The readings agree with the network model."));
        }
        Sightings lead = causes.getFirst();
        Advice advice = new Advice(lead.finding(), feeder);
        if (doubtful(lead)) {
            return new Headline(Headline.Tone.CHECK, "No finding stands out from chance", List.of(
                    Words.count(withFindings) + " of " + Words.count(judged, "frame") + " had a finding, and noise "
                            + "alone gives up to about " + Words.number(judged * falseAlarmProbability, 2) + ".",
                    "The first in rank: " + advice.title() + ". " + lead.when(judged, timeline) + ".",
                    "Run hif-monitor on these frames: it gathers evidence over time."));
        }
        List<String> sentences = new ArrayList<>(advice.actions());
        if (judged > 1) {
            sentences.add(lead.when(judged, timeline) + ".");
        }
        List<String> others = causes.stream().skip(1).filter(cause -> !doubtful(cause))
                .map(cause -> new Advice(cause.finding(), feeder).title()).toList();
        if (!others.isEmpty()) {
            sentences.add("Also found: " + Words.list(others) + ".");
        }
        if (shown.verdict.rule() == DecisionRule.PUBLISHED) {
            sentences.add("The published rule also alarms on many healthy frames. Confirm with the calibrated rule.");
        }
        return new Headline(advice.tone(), advice.title(), sentences);
    }

    private List<String> caveats() {
        List<String> sentences = new ArrayList<>(Advice.blind(blind));
        if (judged > 0 && judged < frames) {
            sentences.add(Words.count(frames - judged, "frame") + " could not be judged. The first: " + firstFailure);
        }
        return sentences;
    }

    private static Html tests(HifVerdict verdict) {
        HtmlTable table = new HtmlTable("Test", "#Value", "#Threshold", "", "Result");
        if (!Double.isNaN(verdict.leadingScore())) {
            test(table, "Leading score", verdict.leadingScore(), verdict.scoreThreshold());
        }
        verdict.phases().forEach(phase -> test(table, Words.phase(phase.phase()) + ": J_CME of "
                + Words.count(phase.degreesOfFreedom(), "reading"), phase.jCme(), phase.threshold()));
        return table.html();
    }

    private static void test(HtmlTable table, String name, double value, double threshold) {
        table.row(name, Words.fixed(value, 1), Words.fixed(threshold, 1),
                HtmlTable.gauge(value, threshold, 2 * threshold),
                value > threshold ? Html.of("<b>above</b>") : "below");
    }
}
