package org.openhif.planning;

import org.openhif.estimation.Sentences;
import org.openhif.model.DetectabilityMap.Blindness;
import org.openhif.model.DetectabilityMap.Break;
import org.openhif.model.DetectabilityMap.Entry;
import org.openhif.model.DetectabilityMap.Reason;
import org.openhif.model.Place;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A map in a few sentences. */
public final class MapSummary {
    private MapSummary() {
    }

    static String of(List<Entry> entries) {
        return entries.isEmpty() ? "Nothing is energised." : floors(entries) + resistances(entries) + breaks(entries)
                + reasons(entries).stream().map(sentence -> " " + sentence).collect(Collectors.joining());
    }

    private static String floors(List<Entry> entries) {
        List<Entry> seen = entries.stream().filter(entry -> !entry.blind())
                .sorted(Comparator.comparingDouble(Entry::noiseFloor)).toList();
        if (seen.isEmpty()) {
            return "All " + entries.size() + " places are blind.";
        }
        Entry worst = seen.getLast();
        return String.format(Locale.ROOT, "%d of %d places are blind. Noise floors run from %.3f A to %.3f A (%s),"
                + " median %.3f A.", entries.size() - seen.size(), entries.size(), seen.getFirst().noiseFloor(),
                worst.noiseFloor(), new Place(worst.element(), worst.phase()), seen.get(seen.size() / 2).noiseFloor());
    }

    private static String resistances(List<Entry> entries) {
        double[] ohms = entries.stream().mapToDouble(Entry::resistanceInWindow).filter(Double::isFinite).sorted()
                .toArray();
        return ohms.length == 0 ? "" : " The monitor finds faults of up to " + Sentences.ohms(ohms[0])
                + " at the hardest place, median " + Sentences.ohms(ohms[ohms.length / 2]) + ".";
    }

    private static String breaks(List<Entry> entries) {
        List<Break> breaks = entries.stream().map(Entry::conductorBreak).filter(Objects::nonNull).toList();
        return breaks.isEmpty() ? "" : " A break is seen on " + breaks.stream().filter(Break::seen).count() + " of "
                + Sentences.count(breaks.size(), "wire") + ".";
    }

    /** For each reason that some place is blind for, how many are, and the advice that serves most of them. */
    public static List<String> reasons(List<Entry> entries) {
        Map<Blindness, List<Entry>> places = byBlindness(entries);
        return Arrays.stream(Reason.values())
                .map(reason -> places.entrySet().stream().filter(group -> group.getKey().reason() == reason).toList())
                .filter(groups -> !groups.isEmpty()).map(groups -> {
                    var most = Collections.max(groups, Comparator.comparingInt(group -> group.getValue().size()));
                    int count = groups.stream().mapToInt(group -> group.getValue().size()).sum();
                    return "At " + Sentences.count(count, "place") + ", " + most.getKey().reason().words() + ". "
                            + (groups.size() == 1 ? "" : "For the " + most.getValue().size() + " from "
                            + most.getValue().getFirst().element() + " on: ") + most.getKey().advice();
                }).toList();
    }

    /** The places that share a reason and its advice. A place may have several. */
    public static Map<Blindness, List<Entry>> byBlindness(List<Entry> entries) {
        return entries.stream().flatMap(entry -> entry.blindness().stream().map(why -> Map.entry(why, entry)))
                .collect(Collectors.groupingBy(Map.Entry::getKey, LinkedHashMap::new,
                        Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }
}
