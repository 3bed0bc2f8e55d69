package org.openhif.tools;

import org.jspecify.annotations.Nullable;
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
                "high", "predicted", "median_delay");
    }

    @Override
    public List<List<?>> csvRows(StudyResult result) {
        List<List<?>> rows = new ArrayList<>();
        for (StudyResult.FalseAlarms healthy : result.falseAlarms()) {
            List<?> key = List.of(healthy.detector(), healthy.noise(), "", "", 0.0);
            rows.add(row(key, "alarmed", healthy.any(), Double.NaN, Double.NaN));
            rows.add(row(key, "detected", healthy.faults(), Double.NaN, Double.NaN));
        }
        for (StudyResult.Detection point : result.detections()) {
            Place place = Objects.requireNonNullElse(point.place(), new Place("", null));
            List<?> key = Arrays.asList(point.detector(), point.noise(), place.element(), place.phase(),
                    point.current());
            rows.add(row(key, "alarmed", point.alarmed(), Double.NaN, Double.NaN));
            rows.add(row(key, "detected", point.detected(), point.predicted(), point.medianDelay()));
            rows.add(row(key, "located", point.located(), Double.NaN, Double.NaN));
            rows.add(row(key, "ranked_first", point.rankedFirst(), Double.NaN, Double.NaN));
            if (point.topResidual() != null) {
                rows.add(row(key, "top_residual", point.topResidual(), Double.NaN, Double.NaN));
            }
        }
        return rows;
    }

    private static List<?> row(List<?> key, String outcome, Rate rate, double predicted, double delay) {
        return Stream.concat(key.stream(), Stream.of(outcome, rate.count(), rate.trials(), rate.value(), rate.low(),
                rate.high(), predicted, delay)).toList();
    }

    @Override
    public String text(StudyResult result) {
        return result.runs() + " runs. Rates are in percent, with their 95 % intervals.\n"
                + (result.paper() == null ? detections(result) + smallest(result)
                        : PaperText.of(result, result.paper())) + falseAlarms(result);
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
        return "\nThe smallest current tried that was detected with probability " + result.probability()
                + ", by the monitor within " + Words.time(result.window()) + ":\n" + table;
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
        return new Table.Figure(Table.fixed(100 * rate.value(), decimals) + " ("
                + Table.fixed(100 * rate.low(), decimals) + " to " + Table.fixed(100 * rate.high(), decimals) + ")");
    }
}
