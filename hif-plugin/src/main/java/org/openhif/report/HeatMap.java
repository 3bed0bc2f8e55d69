package org.openhif.report;

import org.openhif.model.DetectabilityMap;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The smallest current found at each place, as a band along the network: the wider and darker, the larger. A last layer
 * shows where a break would be seen.
 */
final class HeatMap {
    private static final int CLASSES = 5;
    private static final double[] ROUND = {1, 1.5, 2, 3, 5, 7};

    /** For the worst phase and then each phase: the current of each element, NaN where it is blind. */
    private final Map<String, Map<String, Double>> layers = new LinkedHashMap<>();
    private final double[] limits;
    private final boolean anyBlind;
    private final BreakLayer breaks;

    HeatMap(List<DetectabilityMap.Entry> places) {
        Map<String, Double> worst = new LinkedHashMap<>();
        places.forEach(place -> worst.merge(place.element(), place.smallestInWindow(), Math::max));
        layers.put("Worst phase", worst);
        for (Phase phase : Phase.ALL) {
            places.stream().filter(place -> place.phase() == phase).forEach(place -> layers
                    .computeIfAbsent(phase.name(), name -> new LinkedHashMap<>())
                    .put(place.element(), place.smallestInWindow()));
        }
        breaks = new BreakLayer(places);
        anyBlind = places.stream().anyMatch(DetectabilityMap.Entry::blind);
        limits = limits(places.stream().mapToDouble(DetectabilityMap.Entry::smallestInWindow)
                .filter(current -> current > 0).summaryStatistics());
    }

    /** Round currents that part the classes, about evenly on a logarithmic scale. */
    private static double[] limits(DoubleSummaryStatistics range) {
        return range.getCount() == 0 ? new double[0] : IntStream.range(1, CLASSES)
                .mapToDouble(k -> round(range.getMin() * Math.pow(range.getMax() / range.getMin(), 1.0 * k / CLASSES)))
                .distinct().toArray();
    }

    private static double round(double current) {
        double decade = Math.pow(10, Math.floor(Math.log10(current)));
        return decade * Arrays.stream(ROUND).filter(round -> round * decade * 1.2 >= current).findFirst().orElse(10);
    }

    private long classOf(double current) {
        return Arrays.stream(limits).filter(limit -> current >= limit).count();
    }

    /** What lies under the network. */
    Html bands(Spots spots) {
        return eachLayer(breaks.bands(spots), currents -> Html.of("{}", elements(currents, false)
                .collect(Collectors.groupingBy(place -> classOf(place.getValue()), TreeMap::new,
                Collectors.mapping(Map.Entry::getKey, Collectors.toList()))).entrySet().stream()
                .map(group -> Html.of("<path class=\"h{}\" d=\"{}{}\"/>", group.getKey(), spots.lines(group.getValue()),
                        Spots.dots(group.getValue().stream().flatMap(element -> spots.bus(element).stream()))))));
    }

    /** What lies over it: the blind places, and the current under each bus. */
    Html figures(Spots spots) {
        return eachLayer(Html.EMPTY, currents -> Html.of("{}<g class=\"names\">{}</g>",
                Diagram.signsAt("blind", elements(currents, true)
                        .flatMap(place -> spots.element(place.getKey()).stream()).toList()),
                elements(currents, false).flatMap(place -> spots.bus(place.getKey()).stream().map(at -> Html.of(
                        "<text x=\"{}\" y=\"{}\" dy=\"2.9em\">{}</text>", at.x(), at.y(),
                        Words.number(place.getValue(), 2))))));
    }

    private Html eachLayer(Html ofBreaks, Function<Map<String, Double>, Html> content) {
        List<Html> all = Stream.concat(layers.values().stream().map(content), Stream.of(ofBreaks)).toList();
        return Html.of("{}", IntStream.range(0, all.size()).mapToObj(k -> Html.of(
                "<g class=\"heat {}\" data-heat=\"{}\">{}</g>", k == 0 ? "shown" : "", k, all.get(k))));
    }

    private static Stream<Map.Entry<String, Double>> elements(Map<String, Double> currents, boolean blind) {
        return currents.entrySet().stream().filter(place -> place.getValue().isNaN() == blind);
    }

    Html legend() {
        Stream<Html> classes = IntStream.range(0, limits.length == 0 ? 0 : limits.length + 1).mapToObj(k -> Html.of("""
                <span><svg class="heat shown" viewBox="0 0 24 18"><path class="h{}" d="M0 9h24"/></svg>{}</span>""",
                k, range(k)));
        return Html.of("<span class=\"of-faults\">{}{}</span><span class=\"of-breaks\">{}</span>",
                anyBlind ? Diagram.key("blind", "blind place") : null, classes, BreakLayer.legend());
    }

    private String range(int index) {
        if (index == 0) {
            return "under " + Words.amperes(limits[0]);
        }
        return index == limits.length ? "over " + Words.amperes(limits[index - 1])
                : Words.number(limits[index - 1]) + " to " + Words.amperes(limits[index]);
    }

    /** A choice of the layer, where there are phases. */
    Html controls() {
        List<String> names = Stream.concat(layers.keySet().stream(),
                breaks.lines().isEmpty() ? Stream.empty() : Stream.of("Breaks")).toList();
        return names.size() == 1 ? Html.EMPTY : Html.of("<span role=\"group\" aria-label=\"Layer\">{}</span>",
                IntStream.range(0, names.size()).mapToObj(k -> Html.of(
                        "<button type=\"button\" data-layer=\"{}\" aria-pressed=\"{}\">{}</button>", k, k == 0,
                        names.get(k))));
    }
}
