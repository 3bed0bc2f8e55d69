package org.openhif.report;

import org.openhif.model.DetectabilityMap.Entry;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Where a break would be seen, line by line. */
final class BreakLayer {
    /** So many lines to patrol are a place rather than a stretch. */
    private static final int CLOSE = 3;

    private final List<Line> lines;

    /** From the worst to the best. */
    private enum Sight {
        NONE("break not seen"), SOME("seen on some phases"), STRETCH("seen, more lines to patrol"),
        PLACE("seen, up to " + CLOSE + " lines to patrol");

        private final String words;

        Sight(String words) {
            this.words = words;
        }
    }

    /** @param patrol the longest of its phases' */
    record Line(String id, List<Phase> seen, List<Phase> unseen, List<String> patrol) {
        private Sight sight() {
            return seen.isEmpty() ? Sight.NONE : !unseen.isEmpty() ? Sight.SOME
                    : patrol.size() > CLOSE ? Sight.STRETCH : Sight.PLACE;
        }
    }

    BreakLayer(List<Entry> places) {
        lines = places.stream().filter(place -> place.conductorBreak() != null)
                .collect(Collectors.groupingBy(Entry::element, LinkedHashMap::new, Collectors.toList())).entrySet()
                .stream().map(BreakLayer::line)
                .sorted(Comparator.comparing(Line::sight).thenComparing(line -> -line.patrol.size())).toList();
    }

    private static Line line(Map.Entry<String, List<Entry>> wires) {
        return new Line(wires.getKey(), phases(wires.getValue(), true), phases(wires.getValue(), false),
                wires.getValue().stream().map(wire -> Objects.requireNonNull(wire.conductorBreak()).patrol())
                        .max(Comparator.comparingInt(List::size)).orElseThrow());
    }

    private static List<Phase> phases(List<Entry> wires, boolean seen) {
        return wires.stream().filter(wire -> Objects.requireNonNull(wire.conductorBreak()).seen() == seen)
                .map(Entry::phase).filter(Objects::nonNull).toList();
    }

    /** The worst first. */
    List<Line> lines() {
        return lines;
    }

    Html bands(Spots spots) {
        return Html.of("{}", Arrays.stream(Sight.values()).map(sight -> Html.of("<path class=\"b{}\" d=\"{}\"/>",
                sight.ordinal(), spots.lines(lines.stream().filter(line -> line.sight() == sight).map(Line::id)
                        .toList()))));
    }

    static Html legend() {
        return Html.of("{}", List.of(Sight.values()).reversed().stream().map(sight -> Html.of("""
                <span><svg class="heat shown" viewBox="0 0 24 18"><path class="b{}" d="M0 9h24"/></svg>{}</span>""",
                sight.ordinal(), sight.words)));
    }
}
