package org.openhif.report;

import org.openhif.model.MonitorTrace;
import org.openhif.model.PhaseTest;
import org.openhif.model.TimeFormat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The leading score and each phase's J_CME against time, with their thresholds. */
final class Timeline {
    static final String CAPTION = "The leading score is the strongest evidence for any one cause, and decides the "
            + "verdict. J_CME is the published test: it misses small faults, and healthy frames often exceed it.";

    /** Above this ratio of peak to threshold, a linear axis would flatten the healthy frames. */
    private static final double LOGARITHMIC_ABOVE = 8;

    private final Track score = new Track();
    private final Map<String, Track> phases = new TreeMap<>();
    private double first = Double.NaN;
    private double last = Double.NaN;
    private TimeFormat format = TimeFormat.UTC;

    /** A stretch of time to shade, such as an alarm's. */
    record Span(String style, double from, double to, String label) {
    }

    private record Track(Envelope values, Envelope thresholds) {
        Track() {
            this(new Envelope(), new Envelope());
        }

        void add(double time, double value, double threshold) {
            values.add(time, value);
            thresholds.add(time, threshold);
        }
    }

    /** Stretches the time axis to a frame, judged or not. A clock may have been set back. */
    void reach(double time) {
        first = Double.isNaN(first) ? time : Math.min(first, time);
        last = Double.isNaN(last) ? time : Math.max(last, time);
    }

    void add(MonitorTrace trace) {
        reach(trace.time());
        score.add(trace.time(), trace.leadingScore(), trace.threshold());
        for (PhaseTest test : trace.phases()) {
            phases.computeIfAbsent(Words.phase(test.phase()), name -> new Track())
                    .add(trace.time(), test.jCme(), test.threshold());
        }
    }

    TimeFormat format() {
        return format;
    }

    void setFormat(TimeFormat other) {
        format = other;
    }

    /** A time as the frames give it. */
    String text(double time) {
        return Words.time(format, time);
    }

    double first() {
        return first;
    }

    double last() {
        return last;
    }

    /** The score's chart, then one for each phase on a common scale. */
    Html html(List<Span> spans) {
        List<Html> charts = new ArrayList<>();
        if (!score.values.runs().isEmpty()) {
            charts.add(chart("Leading score", score, axis("standard deviations", List.of(score), 5), 230,
                    phases.isEmpty(), spans));
        }
        Axis common = axis("J_CME", phases.values(), 4);
        int left = phases.size();
        for (Map.Entry<String, Track> phase : phases.entrySet()) {
            left--;
            List<Span> unnamed = spans.stream().map(span -> new Span(span.style, span.from, span.to, "")).toList();
            charts.add(chart(phase.getKey(), phase.getValue(), common, 150, left == 0,
                    charts.isEmpty() ? spans : unnamed));
        }
        return Html.of("{}", charts);
    }

    private static Axis axis(String title, Collection<Track> tracks, int intervals) {
        double threshold = highest(tracks.stream().map(Track::thresholds));
        double peak = Math.max(highest(tracks.stream().map(Track::values)), threshold);
        return threshold > 0 && peak > LOGARITHMIC_ABOVE * threshold
                ? Axis.logarithmic(title + ", logarithmic", threshold / 8, 2 * peak, intervals)
                : Axis.around(title, DoubleStream.of(0, 1.05 * peak), intervals);
    }

    private static double highest(Stream<Envelope> envelopes) {
        return envelopes.flatMap(envelope -> envelope.runs().stream()).flatMap(List::stream).mapToDouble(Point::y)
                .max().orElse(0);
    }

    private Html chart(String title, Track track, Axis values, int height, boolean lowest, List<Span> spans) {
        String unit = last - first > 600 ? "minutes" : "seconds";
        String name = format.iso(first).isPresent() ? unit + " after " + text(first) : "time in " + unit;
        Chart chart = new Chart(title, Chart.WIDE, height,
                Axis.between(lowest ? name : "", onAxis(first), onAxis(last), 12), values);
        spans.stream().sorted(Comparator.comparingDouble(Span::from))
                .forEach(span -> chart.band(span.style, onAxis(span.from), onAxis(span.to), span.label));
        return chart.lines("trace", onAxis(track.values)).threshold(onAxis(track.thresholds)).html();
    }

    private double onAxis(double time) {
        return (format.iso(first).isPresent() ? time - first : time) / (last - first > 600 ? 60 : 1);
    }

    private List<List<Point>> onAxis(Envelope envelope) {
        return envelope.runs().stream()
                .map(run -> run.stream().map(point -> new Point(onAxis(point.x()), point.y())).toList()).toList();
    }
}
