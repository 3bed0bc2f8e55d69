package org.openhif.report;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Detector;
import org.openhif.model.Place;
import org.openhif.model.Rate;
import org.openhif.model.StudyResult;
import org.openhif.model.StudyResult.Detection;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The report of a Monte Carlo study. */
public final class StudyReport {
    private final Feeder feeder;
    private final StudyResult result;
    private final Diagram diagram;
    private final Map<Trial, List<Detection>> trials = new LinkedHashMap<>();
    private final boolean severalNoises;

    /** What one chart holds. The place is null where each run draws its own. */
    private record Trial(@Nullable Place place, double noise) {
    }

    private StudyReport(Feeder feeder, StudyResult result) {
        this.feeder = feeder;
        this.result = result;
        this.diagram = new Diagram(feeder);
        result.detections().forEach(detection -> trials
                .computeIfAbsent(new Trial(detection.place(), detection.noise()), trial -> new ArrayList<>())
                .add(detection));
        this.severalNoises = result.detections().stream().anyMatch(detection -> detection.noise() != 1);
    }

    public static String html(Feeder feeder, StudyResult result) {
        return new StudyReport(feeder, result).html();
    }

    private String html() {
        Page page = new Page("Monte Carlo study", feeder, headline().with(remarks()))
                .fact("Network", feeder.size())
                .fact("Runs of each case", Words.count(result.runs()))
                .fact("Frames a second", Words.number(result.frameRate()))
                .fact("Time given to the monitor", Words.duration(result.window()));
        Html smallest = smallest();
        page.section("feeder", "Smallest currents found", diagram.caption() + " The table gives the smallest current "
                + "tried, in A, from which on the fault was detected in " + Words.percent(result.probability())
                + " or more of the runs. The true rates are known only as well as their intervals below.",
                diagram.html(), smallest);
        page.section("rates", "Detection rate against current", "The share of runs in which a fault was reported on "
                + "the right phase. Bars are 95 % confidence intervals.",
                Html.of("<div class=\"charts\">{}</div>", trials.entrySet().stream()
                        .map(trial -> chart(name(trial.getKey()), trial.getValue()))));
        if (!result.breaks().isEmpty()) {
            page.section("breaks", "Broken conductors", "One conductor parts and stays clear of the ground. It is "
                    + "detected if an open conductor is reported on its phase, and placed if its line is among the "
                    + "suspects. The medians are over the detected breaks.", breaks());
        }
        HtmlTable healthy = new HtmlTable("Detector", "#Noise", "#Frames", "#Any finding",
                "#A fault or break reported");
        result.falseAlarms().forEach(alarms -> healthy.row(name(alarms.detector()), noise(alarms.noise()),
                Words.count(alarms.any().trials()), rate(alarms.any()), rate(alarms.faults())));
        page.section("false-alarms", "False alarms", "On the healthy network, as shares of the frames, with 95 % "
                + "confidence intervals.", healthy.html());
        if (result.paper() != null) {
            result.paper().cases().forEach(fault -> PaperSection.add(page, fault, feeder));
        }
        return page.section("cases", "All cases", "A fault is placed if its element is among the suspects. The "
                + "predicted rate follows from the noise floor.", cases()).html();
    }

    /** Of the detector that finds the smallest currents at its worst place, the published rule aside. */
    private Headline headline() {
        Map<Detector, Double> worst = new EnumMap<>(Detector.class);
        result.smallestCurrents().forEach(smallest -> worst.merge(smallest.detector(), smallest.current(), Math::max));
        String often = Words.percent(result.probability()) + " of " + Words.count(result.runs(), "run");
        List<String> sentences = new ArrayList<>();
        worst.forEach((detector, current) -> sentences.addFirst("The " + name(detector).toLowerCase(Locale.ROOT)
                + (Double.isNaN(current) ? " did not reach " + often + " in every case, even at the largest current"
                        : " found " + Words.amperes(current) + (detector == Detector.MONITOR
                                ? " within " + Words.duration(result.window()) : " in one frame"))
                + falseAlarms(detector) + "."));
        sentences.add("These figures come from simulation, and " + (trials.keySet().stream()
                .allMatch(trial -> trial.place == null)
                ? "are over places drawn at random; a single place may need much more current."
                : "hold for the worst place and noise that were tried."));
        Optional<Map.Entry<Detector, Double>> best = worst.entrySet().stream()
                .filter(entry -> !entry.getValue().isNaN())
                .min(Comparator.comparing((Map.Entry<Detector, Double> entry) -> entry.getKey() == Detector.PUBLISHED)
                        .thenComparing(Map.Entry::getValue));
        if (best.isEmpty()) {
            return new Headline(Headline.Tone.RESULT, "No detector reached " + often + " in every case", sentences);
        }
        Detector detector = best.get().getKey();
        double current = best.get().getValue();
        Rate rate = result.detections().stream().filter(d -> d.detector() == detector && d.current() == current)
                .map(Detection::detected).filter(detected -> detected.trials() > 0)
                .min(Comparator.comparingDouble(Rate::low)).orElseThrow();
        sentences.addFirst(meaning(rate));
        return new Headline(Headline.Tone.RESULT, "The " + name(detector).toLowerCase(Locale.ROOT)
                + " found a fault of " + Words.amperes(current) + " in " + Words.count(rate.count()) + " of "
                + Words.count(rate.trials(), "run"), sentences);
    }

    /** With no miss in n runs, the interval begins at 0.025^(1/n). */
    private String meaning(Rate rate) {
        return "With 95 % confidence, the true rate is " + end(rate.low(), RoundingMode.FLOOR)
                + " % or more." + (rate.low() >= result.probability() ? "" : " It takes "
                        + Words.count((long) Math.ceil(Math.log(0.025) / Math.log(result.probability())), "run")
                        + " without a miss to show " + Words.percent(result.probability()) + ".");
    }

    /** The breaks at each detector's worst place, and what the rates leave out. */
    private List<String> remarks() {
        Map<Detector, Rate> worst = new EnumMap<>(Detector.class);
        result.breaks().stream().filter(b -> b.detected().trials() > 0).forEach(b -> worst.merge(b.detector(),
                b.detected(), BinaryOperator.minBy(Comparator.comparingDouble(Rate::value))));
        List<String> sentences = new ArrayList<>();
        worst.forEach((detector, rate) -> sentences.addFirst("The " + name(detector).toLowerCase(Locale.ROOT)
                + " found " + Words.count(rate.count()) + " of " + Words.count(rate.trials(), "broken conductor")
                + "."));
        long leftOut = Stream.concat(result.detections().stream().map(Detection::detected),
                result.breaks().stream().map(StudyResult.BreakDetection::detected)).mapToLong(result::leftOut).sum();
        if (leftOut > 0) {
            sentences.add("The rates leave out " + Words.count(leftOut, "trial")
                    + " that the network could not carry; the tables give the runs that are left.");
        }
        if (!result.insulated().isEmpty()) {
            sentences.add("No fault was drawn at " + Words.list(result.insulated().stream().map(Place::element)
                    .distinct().toList(), "or") + ", as no earth current can flow there.");
        }
        return sentences;
    }

    private String falseAlarms(Detector detector) {
        return result.falseAlarms().stream().filter(alarms -> alarms.detector() == detector)
                .map(StudyResult.FalseAlarms::any).filter(rate -> rate.trials() > 0)
                .max(Comparator.comparingDouble(Rate::value))
                .map(rate -> ", and alarmed on " + Words.count(rate.count()) + " of "
                        + Words.count(rate.trials(), "healthy frame")).orElse("");
    }

    private Html smallest() {
        List<Detector> detectors = result.smallestCurrents().stream().map(StudyResult.SmallestCurrent::detector)
                .distinct().sorted().toList();
        HtmlTable table = new HtmlTable(Stream.concat(Stream.of("Fault"),
                detectors.stream().map(detector -> "#" + name(detector))).toList());
        Map<Place, Html> marks = new HashMap<>();
        for (Trial trial : trials.keySet()) {
            Place place = trial.place;
            List<Object> cells = new ArrayList<>();
            cells.add(place == null ? name(trial) : Html.of("{}{}", marks.computeIfAbsent(place, key -> diagram.mark(
                    new Diagram.Mark(Integer.toString(marks.size() + 1), "plain", name(place), List.of(place.element()),
                            List.of(), List.of()), Html.of("{}", name(place)))),
                    severalNoises ? "noise " + noise(trial.noise) : ""));
            detectors.forEach(detector -> cells.add(result.smallestCurrents().stream()
                    .filter(found -> found.detector() == detector)
                    .filter(found -> new Trial(found.place(), found.noise()).equals(trial))
                    .map(found -> Double.isNaN(found.current()) ? "not reached" : Words.number(found.current()))
                    .findFirst().orElse(Words.NONE)));
            table.row(cells.toArray());
        }
        return table.html();
    }

    private Html chart(String title, List<Detection> detections) {
        DoubleSummaryStatistics currents = detections.stream().mapToDouble(Detection::current).summaryStatistics();
        Axis x = Axis.logarithmic("fault current in A, logarithmic", currents.getMin() / 1.3,
                currents.getMax() * 1.3, 10);
        Chart chart = new Chart(title, trials.size() == 1 ? Chart.WIDE : Chart.HALF, 280, x,
                Axis.between("% detected", 0, 100, 5));
        for (Detector detector : Detector.values()) {
            List<Detection> own = detections.stream().filter(detection -> detection.detector() == detector)
                    .filter(detection -> detection.detected().trials() > 0)
                    .sorted(Comparator.comparingDouble(Detection::current)).toList();
            if (!own.isEmpty()) {
                int style = Detector.MONITOR.ordinal() - detector.ordinal();
                List<Point> points = own.stream().map(d -> new Point(d.current(), 100 * d.detected().value())).toList();
                chart.lines("interval s" + style, own.stream().map(d -> List.of(
                        new Point(d.current(), 100 * d.detected().low()),
                        new Point(d.current(), 100 * d.detected().high()))).toList())
                        .series(style, name(detector), List.of(points), points);
            }
        }
        return chart.html();
    }

    private Html cases() {
        HtmlTable table = new HtmlTable("Detector", "Fault", "#Current, A", "#Runs", "#Detected", "#Predicted",
                "#Placed", "#Ranked first", "#Median delay, s");
        result.detections().forEach(d -> table.row(name(d.detector()), name(new Trial(d.place(), d.noise())),
                Words.number(d.current()), Words.count(d.detected().trials()), rate(d.detected()),
                Words.percent(Double.isNaN(d.predicted()) ? Double.NaN : Math.rint(1000 * d.predicted()) / 1000),
                Words.percent(d.located().value()), Words.percent(d.rankedFirst().value()),
                Words.fixed(d.medianDelay(), 2)));
        return table.html();
    }

    private Html breaks() {
        HtmlTable table = new HtmlTable("Detector", "Break", "#Runs", "#Detected", "#Placed", "#Median delay, s",
                "#Median lines to patrol");
        result.breaks().forEach(b -> table.row(name(b.detector()), name(new Trial(b.place(), b.noise())),
                Words.count(b.detected().trials()), rate(b.detected()), rate(b.located()),
                Words.fixed(b.medianDelay(), 2), Words.fixed(b.medianPatrol(), 0)));
        return table.html();
    }

    static Html rate(Rate rate) {
        if (rate.trials() == 0) {
            return Html.of("{}", Words.NONE);
        }
        return Html.of("{} <small>({} to {})</small>", Words.percent(rate.value()),
                end(rate.low(), RoundingMode.FLOOR), end(rate.high(), RoundingMode.CEILING));
    }

    /** The end of an interval in percent, rounded outwards so as to claim no more than was measured. */
    private static String end(double share, RoundingMode outwards) {
        return Words.number(BigDecimal.valueOf(100 * share).round(new MathContext(2, outwards)).doubleValue());
    }

    private String name(Trial trial) {
        return (trial.place == null ? "Random places" : name(trial.place))
                + (severalNoises ? ", noise " + noise(trial.noise) : "");
    }

    private static String name(Place place) {
        return place.element() + (place.phase() == null ? "" : ", phase " + place.phase());
    }

    private static String name(Detector detector) {
        return Words.name(detector) + (detector == Detector.MONITOR ? "" : " rule");
    }

    private static String noise(double multiple) {
        return "× " + Words.number(multiple);
    }
}
