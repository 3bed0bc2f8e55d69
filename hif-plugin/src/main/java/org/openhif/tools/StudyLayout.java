package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Detector;
import org.openhif.model.Place;
import org.openhif.model.Rate;
import org.openhif.model.StudyResult;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The rates of a study. As CSV each rate is a row. */
final class StudyLayout implements Layout<StudyResult> {
    @Override
    public String name() {
        return "studies";
    }

    @Override
    public List<String> csvHeader() {
        return List.of("detector", "noise", "element", "phase", "current", "outcome", "count", "trials", "rate", "low",
                "high", "predicted", "median_delay", "median_patrol");
    }

    @Override
    public List<List<?>> csvRows(StudyResult result) {
        List<List<?>> rows = new ArrayList<>();
        for (StudyResult.FalseAlarms healthy : result.falseAlarms()) {
            List<?> key = List.of(healthy.detector(), healthy.noise(), "", "", 0.0);
            rows.add(row(key, "alarmed", healthy.any()));
            rows.add(row(key, "detected", healthy.faults()));
        }
        for (StudyResult.Detection point : result.detections()) {
            List<?> key = key(point.detector(), point.noise(), point.place(), point.current());
            rows.add(row(key, "alarmed", point.alarmed()));
            rows.add(row(key, "detected", point.detected(), point.predicted(), point.medianDelay(), Double.NaN));
            rows.add(row(key, "located", point.located()));
            rows.add(row(key, "ranked_first", point.rankedFirst()));
            if (point.topResidual() != null) {
                rows.add(row(key, "top_residual", point.topResidual()));
            }
        }
        for (StudyResult.BreakDetection point : result.breaks()) {
            List<?> key = key(point.detector(), point.noise(), point.place(), Double.NaN);
            rows.add(row(key, "break_alarmed", point.alarmed()));
            rows.add(row(key, "break_detected", point.detected(), Double.NaN, point.medianDelay(),
                    point.medianPatrol()));
            rows.add(row(key, "break_located", point.located()));
        }
        result.insulated().forEach(place -> rows.add(row(key(null, Double.NaN, place, Double.NaN), "insulated",
                Rate.of(0, 0))));
        return rows;
    }

    private static List<?> key(@Nullable Detector detector, double noise, @Nullable Place given, double current) {
        Place place = Objects.requireNonNullElse(given, new Place("", null));
        return Arrays.asList(detector, noise, place.element(), place.phase(), current);
    }

    private static List<?> row(List<?> key, String outcome, Rate rate) {
        return row(key, outcome, rate, Double.NaN, Double.NaN, Double.NaN);
    }

    private static List<?> row(List<?> key, String outcome, Rate rate, double predicted, double delay, double patrol) {
        return Stream.concat(key.stream(), Stream.of(outcome, rate.count(), rate.trials(), rate.value(), rate.low(),
                rate.high(), predicted, delay, patrol)).toList();
    }

    @Override
    public String text(StudyResult result) {
        return result.runs() + " runs. Rates are in percent, with their 95 % intervals.\n"
                + (result.paper() == null ? detections(result) + smallest(result)
                        : PaperText.of(result, result.paper())) + breaks(result) + falseAlarms(result)
                + leftOut(result);
    }

    private static String detections(StudyResult result) {
        Table table = new Table("Detector", "Noise", "Place", "Current (A)", "Detected", "Predicted", "Located",
                "Named first", "Delay (s)");
        result.detections().forEach(point -> table.row(point.detector(), point.noise(), name(point.place()),
                point.current(), percent(point.detected()), Table.fixed(100 * point.predicted(), 1),
                percent(point.located()), Table.fixed(100 * point.rankedFirst().value(), 1),
                Table.fixed(point.medianDelay(), 2)));
        return "\n" + table;
    }

    private static String smallest(StudyResult result) {
        Table table = new Table("Detector", "Noise", "Place", "Current (A)");
        result.smallestCurrents().forEach(point -> table.row(point.detector(), point.noise(), name(point.place()),
                Table.fixed(point.current(), 3)));
        return "\nThe smallest current tried that was detected in " + Table.fixed(100 * result.probability(), 1)
                + " % of the runs (by the monitor: within " + Words.duration(result.window()) + "):\n" + table;
    }

    private static String breaks(StudyResult result) {
        Table table = new Table("Detector", "Noise", "Place", "Detected", "Located", "Delay (s)", "Lines to patrol");
        result.breaks().forEach(point -> table.row(point.detector(), point.noise(), name(point.place()),
                percent(point.detected()), percent(point.located()), Table.fixed(point.medianDelay(), 2),
                Table.fixed(point.medianPatrol(), 0)));
        return result.breaks().isEmpty() ? ""
                : "\nBroken conductors, with the medians of the delay and the patrol:\n" + table;
    }

    private static String leftOut(StudyResult result) {
        Table table = new Table("Detector", "Noise", "Place", "Current (A)", "Runs");
        List<StudyResult.Detection> faults = result.detections().stream()
                .filter(point -> result.leftOut(point.detected()) > 0).toList();
        List<StudyResult.BreakDetection> breaks = result.breaks().stream()
                .filter(point -> result.leftOut(point.detected()) > 0).toList();
        faults.forEach(point -> table.row(point.detector(), point.noise(), name(point.place()), point.current(),
                result.leftOut(point.detected())));
        breaks.forEach(point -> table.row(point.detector(), point.noise(), name(point.place()),
                new Table.Figure("break"), result.leftOut(point.detected())));
        return (faults.isEmpty() && breaks.isEmpty() ? ""
                : "\nLeft out of the rates, as the network could not carry them at their place:\n" + table)
                + (result.insulated().isEmpty() ? ""
                        : "\n" + Words.listed("Never drawn, as no earth current can flow there", result.insulated()));
    }

    private static String falseAlarms(StudyResult result) {
        Table table = new Table("Detector", "Noise", "Frames", "Any alarm", "Fault alarm");
        result.falseAlarms().forEach(healthy -> table.row(healthy.detector(), healthy.noise(), healthy.any().trials(),
                percent(healthy.any(), 3), percent(healthy.faults(), 3)));
        return "\nFalse alarms on healthy frames:\n" + table;
    }

    private static String name(@Nullable Place place) {
        return place == null ? "drawn" : place.toString();
    }

    static Table.Figure percent(Rate rate) {
        return percent(rate, 1);
    }

    private static Table.Figure percent(Rate rate, int decimals) {
        if (rate.trials() == 0) {
            return Table.fixed(Double.NaN, decimals);
        }
        return new Table.Figure(Table.fixed(100 * rate.value(), decimals) + " ("
                + Table.fixed(100 * rate.low(), decimals) + " to " + Table.fixed(100 * rate.high(), decimals) + ")");
    }
}
