package org.openhif.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** An SVG chart. Its series differ in dashes and markers as well as in colour. */
final class Chart {
    static final int WIDE = 1060;
    static final int HALF = 520;

    private static final double LEFT = 62;
    private static final double RIGHT = 16;
    private static final double TOP = 28;
    private static final double BOTTOM = 40;
    private static final List<String> MARKERS = List.of("m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
            "m-3-3h6v6h-6z", "m0-4.5l4 7.5h-8z", "m0-4l4 4l-4 4l-4-4z");

    private final String title;
    private final int width;
    private final int height;
    private final Axis x;
    private final Axis y;
    private final List<Html> layers = new ArrayList<>();
    private final List<Html> legend = new ArrayList<>();
    private double labelledUpTo = Double.NEGATIVE_INFINITY;

    Chart(String title, int width, int height, Axis x, Axis y) {
        this.title = title;
        this.width = width;
        this.height = height;
        this.x = x;
        this.y = y;
    }

    /** Lines through the points of each run; a run of one point is a dot. */
    Chart lines(String style, List<List<Point>> runs) {
        layers.add(Html.of("<path class=\"line {}\" d=\"{}\"/>", style, runs.stream().map(run -> Html.of("M{}{}h0",
                at(run.getFirst()), run.stream().skip(1).map(point -> Html.of("L{}", at(point)))))));
        return this;
    }

    /** A series of style 0 to 3, named in the legend. */
    Chart series(int style, String name, List<List<Point>> runs, Collection<Point> marked) {
        lines("s" + style, runs);
        layers.add(Html.of("<path class=\"marker s{}\" d=\"{}\"/>", style,
                marked.stream().map(point -> Html.of("M{}{}", at(point), MARKERS.get(style)))));
        legend.add(Html.of("""
                <span><svg viewBox="0 0 34 12"><path class="line s{}" d="M0 6h34"/>
                <path class="marker s{}" d="M17 6{}"/></svg>{}</span>""", style, style,
                marked.isEmpty() ? "" : MARKERS.get(style), name));
        return this;
    }

    /** A stretch of the x axis, shaded. Its label is left out where it would cover that of the stretch before. */
    Chart band(String style, double from, double to, String label) {
        if (to < x.low() || from > x.high()) {
            return this;
        }
        double left = at(new Point(from, 0)).x();
        layers.add(Html.of("<rect class=\"band {}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"/>", style, left, TOP,
                Math.max(2, at(new Point(to, 0)).x() - left), height - TOP - BOTTOM));
        double room = 6.5 * label.length() + 6;
        double start = Math.min(left + 4, width - RIGHT - room);
        if (start >= labelledUpTo) {
            layers.add(Html.of("<text class=\"note\" x=\"{}\" y=\"{}\">{}</text>", start, TOP + 13, label));
            labelledUpTo = start + room;
        }
        return this;
    }

    /** A dashed limit, named beside the title. */
    Chart threshold(List<List<Point>> runs) {
        if (!runs.isEmpty()) {
            Point last = runs.getLast().getLast();
            lines("limit", runs).layers.add(Html.of(
                    "<text class=\"note end\" x=\"{}\" y=\"19\">– – threshold {}</text>", width - RIGHT,
                    Words.number(last.y())));
        }
        return this;
    }

    private Point at(Point point) {
        return new Point(LEFT + x.share(point.x()) * (width - LEFT - RIGHT),
                height - BOTTOM - y.share(point.y()) * (height - TOP - BOTTOM));
    }

    Html html() {
        double base = height - BOTTOM;
        Stream<Html> columns = x.ticks().stream().map(tick -> {
            double left = at(new Point(tick, 0)).x();
            return Html.of("<path d=\"M{} {}V{}\"/><text x=\"{}\" y=\"{}\">{}</text>", left, TOP, base, left,
                    base + 16, x.label(tick));
        });
        Stream<Html> rows = y.ticks().stream().map(tick -> {
            double top = at(new Point(0, tick)).y();
            return Html.of("<path d=\"M{} {}H{}\"/><text class=\"end\" x=\"{}\" y=\"{}\">{}</text>", LEFT, top,
                    width - RIGHT, LEFT - 7, top + 4, y.label(tick));
        });
        // A chart without a title on its x axis stands on top of another, which names the axis for both.
        return Html.of("""
                <figure class="chart {}"><svg viewBox="0 0 {} {}" role="img" aria-label="{}">
                <text class="title" x="{}" y="17">{} <tspan>{}</tspan></text>
                <g class="grid">{}{}<text x="{}" y="{}">{}</text></g>{}</svg>
                <figcaption class="legend">{}</figcaption></figure>
                """, width == HALF ? "half" : "", width, x.title().isEmpty() ? height - 18 : height, title, LEFT, title,
                y.title(), columns, rows, (LEFT + width - RIGHT) / 2, base + 34, x.title(), layers, legend);
    }
}
