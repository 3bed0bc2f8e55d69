package org.openhif.report;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Bus;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;
import org.openhif.model.Place;

import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The feeder with its meters, blind places and marks. Signs and text keep their size on the screen at any zoom: the
 * style sheet scales them by {@code --k}, the drawing's units in a pixel.
 */
final class Diagram {
    private static final double MARGIN = 72;
    private static final double MIN_HEIGHT = 240;
    private static final double MAX_HEIGHT = 680;
    private static final double CHARACTER_WIDTH = 6.6;
    /** More signs than this would hide the network, so they wait for the zoom that shows the names. */
    private static final int CROWD = 150;
    private static final Map<String, String> SIGNS = Map.of(
            "meter", "M-3-3h6v6h-6z", "pmu", "M0-6l6 6l-6 6l-6-6z", "blind", "M-5-5l10 10m0-10l-10 10",
            "gap", "M-7 7l6-14M1 7l6-14",
            "source", "M-22 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0m3.5 0q2.2-5 4.5 0t4.5 0M-6 0h6");
    private static final Map<String, String> BADGES = Map.of(
            "fault", "M0-16l15 26h-30z", "meter", "M-11-11h22v22h-22z", "data", "M0-15l15 15l-15 15l-15-15z",
            "open", "M-8-14h16l8 14l-8 14h-16l-8-14z", "plain", "M-12 0a12 12 0 1 0 24 0a12 12 0 1 0-24 0");

    private final Feeder feeder;
    private final @Nullable Spots spots;
    private final List<Html> under = new ArrayList<>();
    private final List<Html> over = new ArrayList<>();
    private final List<Html> legend = new ArrayList<>();
    private final List<Html> marks = new ArrayList<>();
    private Html controls = Html.EMPTY;
    private boolean anyParted;

    /**
     * A numbered badge, and what is highlighted when it is chosen.
     *
     * @param style    "fault", "open", "meter", "data" or "plain": the badge's shape and colour
     * @param elements buses and branches; the badge stands at the first
     * @param meters   measurements; the badge stands at the first if there is no element
     * @param branches those to patrol
     * @param parted   whether its elements are drawn with a gap
     */
    record Mark(String number, String style, String caption, List<String> elements, List<String> meters,
                List<String> branches, boolean parted) {
        Mark(String number, String style, String caption, List<String> elements, List<String> meters,
             List<String> branches) {
            this(number, style, caption, elements, meters, branches, false);
        }
    }

    Diagram(Feeder feeder) {
        this.feeder = feeder;
        this.spots = feeder.draw().map(drawing -> new Spots(feeder, drawing)).orElse(null);
        if (spots != null) {
            signs("source", "source", feeder.grid().slackBuses().stream().map(spots.drawing().buses()::get).toList());
            Set<Point> phasors = meterSpots(spots, MeasurementType::isAngle);
            Set<Point> others = meterSpots(spots, type -> !type.isAngle());
            others.removeAll(phasors);
            signs("meter", "meter", others);
            signs("pmu", "PMU", phasors);
        }
    }

    private Set<Point> meterSpots(Spots where, Predicate<MeasurementType> type) {
        return feeder.meters().stream()
                .filter(meter -> meter.measurement().origin() == Origin.METER && type.test(meter.measurement().type()))
                .flatMap(meter -> where.meter(meter).stream()).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private void signs(String sign, String name, Collection<Point> points) {
        if (!points.isEmpty()) {
            over.add(signsAt(sign, points));
            legend.add(key(sign, name));
        }
    }

    /** One path for all signs of a kind, each a marker on a vertex. Blind places show at every zoom. */
    static Html signsAt(String sign, Collection<Point> points) {
        return Html.of("<path class=\"signs {} {}\" d=\"{}\"/>", sign,
                points.size() > CROWD ? "crowd" : "", Spots.dots(points.stream()));
    }

    static Html key(String sign, String name) {
        return Html.of("<span><svg viewBox=\"{} -9 24 18\"><path class=\"sign {}\" d=\"{}\"/></svg>{}</span>",
                "source".equals(sign) ? -23 : -12, sign, SIGNS.get(sign), name);
    }

    void blind(Collection<Place> places) {
        if (spots != null) {
            signs("blind", "blind place", places.stream().map(Place::element).distinct()
                    .flatMap(element -> spots.element(element).stream()).toList());
        }
    }

    void map(HeatMap map) {
        if (spots != null) {
            under.add(map.bands(spots));
            over.add(map.figures(spots));
            legend.add(map.legend());
            controls = map.controls();
        }
    }

    /** Adds a mark, and returns the button that chooses it. */
    Html mark(Mark mark, Html label) {
        Html content = Html.of("<svg class=\"{}\" viewBox=\"-17 -17 34 34\">{}</svg><span>{}</span>", mark.style,
                badge(mark), label);
        List<Point> points = spots == null ? List.of() : Stream.concat(mark.elements.stream().map(spots::element),
                mark.meters.stream().map(spots::meter)).flatMap(Optional::stream).toList();
        if (spots == null || points.isEmpty()) {
            return Html.of("<div class=\"choice\">{}</div>", content);
        }
        Stream<Point> dots = Stream.concat(mark.elements.stream().map(spots::bus),
                mark.meters.stream().map(spots::meter)).flatMap(Optional::stream);
        // A bus's name stands above it and its meter below, so the stem clears the one and hangs from the other.
        boolean hangs = mark.elements.isEmpty();
        Optional<String> name = mark.elements.stream().findFirst().flatMap(feeder::bus)
                .map(feeder::busLabel);
        int index = marks.size();
        if (mark.parted && !anyParted) {
            anyParted = true;
            legend.add(key("gap", "may be open here"));
        }
        marks.add(Html.of("""
                <g id="mark{}" class="mark {}"><g class="halo"><path class="patrol" d="{}"/><path class="lines" d="{}"/>
                <path class="dots" d="{}"/></g>{}{}<g transform="translate({})"><g class="pin">
                <path class="stem {}" d="M0 0V{}"/><text class="bus" dy="-1em">{}</text>
                <g transform="translate(0 {})">{}<text class="name" y="{}">{}</text></g></g></g></g>
                """, index, mark.style, spots.lines(mark.branches), spots.lines(mark.elements), Spots.dots(dots),
                mark.parted ? points.stream().map(Diagram::gap) : null, ends(spots, mark, name),
                points.get(mark.parted ? points.size() / 2 : 0),
                name.isPresent() ? "named" : "", hangs ? 12 : -36, name.orElse(""),
                hangs ? 22 : -44, badge(mark), hangs ? 28 : -21, mark.caption));
        return Html.of("<button class=\"choice\" data-mark=\"mark{}\" aria-pressed=\"false\">{}</button>",
                index, content);
    }

    /** The names of the first and last bus of a mark, which show at every zoom. Its badge has the one that is given. */
    private Stream<Html> ends(Spots where, Mark mark, Optional<String> named) {
        List<Integer> buses = new ArrayList<>(feeder.busesAt(mark.elements));
        buses.addAll(feeder.busesOfMeters(mark.meters));
        return buses.isEmpty() ? Stream.empty() : Stream.of(buses.getFirst(), buses.getLast()).distinct()
                .filter(bus -> !named.equals(Optional.of(feeder.busLabel(bus))))
                .map(bus -> Html.of("""
                        <g transform="translate({})"><g class="pin"><text class="bus" dy="-1em">{}</text></g></g>""",
                        where.drawing().buses().get(bus), feeder.busLabel(bus)));
    }

    /** Two strokes across a line, as a break is drawn. */
    private static Html gap(Point at) {
        return Html.of("""
                <g transform="translate({})"><g class="gap"><circle r="10"/><path d="{}"/></g></g>""", at,
                SIGNS.get("gap"));
    }

    private static Html badge(Mark mark) {
        return Html.of("<path class=\"badge\" d=\"{}\"/><text class=\"number\" y=\"{}\">{}</text>",
                BADGES.get(mark.style), "fault".equals(mark.style) ? 7 : 4.5, mark.number);
    }

    /** A bus's or branch's id as a button that points at it. */
    Html element(String id) {
        return pointer(id, spots == null ? Optional.empty() : spots.element(id));
    }

    Html meter(String id) {
        return pointer(id, spots == null ? Optional.empty() : spots.meter(id));
    }

    private static Html pointer(String id, Optional<Point> point) {
        return point.map(at -> Html.of("<button data-at=\"{}\">{}</button>", at, id)).orElse(Html.of("{}", id));
    }

    String caption() {
        return spots == null ? "" : feeder.hasCoordinates() ? "Drawn at the network's coordinates."
                : "A schematic: lengths and directions are not the real ones.";
    }

    Html html() {
        if (spots == null) {
            return Html.of("<p class=\"missing\">There is no diagram, because powsybl-network-area-diagram is not "
                    + "installed or its version does not fit.</p>");
        }
        List<Point> buses = spots.drawing().buses();
        DoubleSummaryStatistics x = buses.stream().mapToDouble(Point::x).summaryStatistics();
        DoubleSummaryStatistics y = buses.stream().mapToDouble(Point::y).summaryStatistics();
        double k = Math.max(1, Math.max((x.getMax() - x.getMin()) / (Chart.WIDE - 2 * MARGIN),
                (y.getMax() - y.getMin()) / (MAX_HEIGHT - 2 * MARGIN)));
        double width = k * Chart.WIDE;
        double height = Math.max(k * MIN_HEIGHT, y.getMax() - y.getMin() + 2 * k * MARGIN);
        // On a map, many branches are much shorter than the usual one.
        double namesBelow = Drawing.UNIT / (feeder.hasCoordinates() ? 2 : 1)
                / (12 + CHARACTER_WIDTH * usualNameLength());
        return Html.of("""
                <figure id="diagram" class="{}" data-names-below="{}"><div class="controls">{}<span class="zoom">
                <small>Zoom in for the names</small>
                <button type="button" data-zoom="0.5" aria-label="Zoom in">+</button>
                <button type="button" data-zoom="2" aria-label="Zoom out">−</button>
                <button type="button" data-zoom="1e9">Whole network</button></span></div>
                <svg id="view" viewBox="{} {} {} {}" style="--k:{}" tabindex="0" role="img"
                 aria-label="Diagram of the network. Arrow keys move it, plus and minus zoom."><defs>{}</defs>
                {}<g class="network">{}</g>{}<g class="names">{}</g>{}<circle id="pointer"/></svg>
                <figcaption class="legend">{}</figcaption></figure>
                """, k > namesBelow ? "far" : "", Double.toString(namesBelow), controls,
                (x.getMin() + x.getMax() - width) / 2, (y.getMin() + y.getMax() - height) / 2 - 12 * k,
                width, height, k,
                new TreeMap<>(SIGNS).entrySet().stream().map(sign -> Html.of(
                        "<marker id=\"{}\" overflow=\"visible\"><path class=\"sign {}\" d=\"{}\"/></marker>",
                        sign.getKey(), sign.getKey(), sign.getValue())),
                under, spots.drawing().svg(), over, names(buses), marks, legend);
    }

    private double usualNameLength() {
        int[] lengths = feeder.grid().buses().stream().map(bus -> feeder.label(bus.id()))
                .mapToInt(String::length).sorted().toArray();
        return Math.min(lengths[lengths.length / 2], 24);
    }

    private Stream<Html> names(List<Point> points) {
        List<Bus> buses = feeder.grid().buses();
        return IntStream.range(0, buses.size()).filter(bus -> !buses.get(bus).internal()).mapToObj(bus -> Html.of(
                "<text x=\"{}\" y=\"{}\" dy=\"-1em\">{}</text>", points.get(bus).x(), points.get(bus).y(),
                feeder.busLabel(bus)));
    }
}
