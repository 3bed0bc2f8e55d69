package org.openhif.tools;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityMap.Blindness;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.Place;
import org.openhif.model.Placement;
import org.openhif.model.Status;
import org.openhif.planning.MapSummary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Maps of detectability. JSON has the whole result; JSON Lines and CSV have a line for each place of each map. */
final class DetectabilityLayout implements Layout<DetectabilityResult> {
    private static final int WORST_SHOWN = 20;
    private static final int LOOK_ALIKES_SHOWN = 4;

    private record Line(@Nullable String contingency, @JsonUnwrapped DetectabilityMap.Entry place,
                        @Nullable Double vulnerability) {
    }

    /** In the place of a map that could not be drawn. */
    private record NoMap(@Nullable String contingency, Status status, String message) {
    }

    @Override
    public String name() {
        return "results";
    }

    private static Stream<DetectabilityMap> maps(DetectabilityResult result) {
        return Stream.concat(Stream.of(result.map()), result.contingencies().stream());
    }

    @Override
    public List<?> jsonLines(DetectabilityResult result) {
        return maps(result).flatMap(map -> map.places().isEmpty()
                ? Stream.of(new NoMap(map.contingency(), map.status(), map.message()))
                : map.places().stream().map(
                        place -> new Line(map.contingency(), place, map.vulnerability().get(place.element()))))
                .toList();
    }

    @Override
    public List<String> csvHeader() {
        return List.of("contingency", "status", "element", "phase", "noise_floor", "smallest_in_frame",
                "smallest_in_window", "indistinguishable", "vulnerability", "lost_meter", "noise_floor_without",
                "resistance_in_frame", "resistance_in_window", "blind_reasons", "advice", "break_seen", "break_patrol");
    }

    @Override
    public List<List<?>> csvRows(DetectabilityResult result) {
        List<List<?>> rows = new ArrayList<>();
        maps(result).forEach(map -> {
            if (map.places().isEmpty()) {
                rows.add(Arrays.asList(Arrays.copyOf(new Object[] {map.contingency(), map.status()},
                        csvHeader().size())));
            }
            for (DetectabilityMap.Entry place : map.places()) {
                DetectabilityMap.MeterLoss loss = place.meterLoss();
                DetectabilityMap.Break parted = place.conductorBreak();
                rows.add(Arrays.asList(map.contingency(), place.blind() ? Status.BLIND : Status.OK, place.element(),
                        place.phase(), place.noiseFloor(), place.smallestInFrame(), place.smallestInWindow(),
                        String.join(" ", place.indistinguishable()), map.vulnerability().get(place.element()),
                        loss == null ? null : loss.measurement(), loss == null ? null : loss.noiseFloor(),
                        place.resistanceInFrame(), place.resistanceInWindow(),
                        place.blindness().stream().map(why -> why.reason().name()).collect(Collectors.joining(" ")),
                        place.blindness().stream().map(Blindness::advice).collect(Collectors.joining(" ")),
                        parted == null ? null : parted.seen(),
                        parted == null ? null : String.join(" ", parted.patrol())));
            }
        });
        return rows;
    }

    @Override
    public String text(DetectabilityResult result) {
        DetectabilityMap map = result.map();
        return Table.plain(map.message()) + "\n" + Words.paragraph(worstPlaces(result))
                + Words.paragraph(blindness(map))
                + Words.paragraph(Words.listed("Blind", places(map, DetectabilityMap.Entry::blind))
                        + Words.listed("Break not seen", places(map, DetectabilityLayout::hidesBreak))
                        + Words.listed("Critical meters", map.observability().criticalMeasurements())
                        + Words.listed("Meters that only check each other", map.observability().criticalSets()))
                + Words.paragraph(contingencies(result))
                + Words.paragraph(result.placement() == null ? "" : placement(result.placement()));
    }

    private static List<Place> places(DetectabilityMap map, Predicate<DetectabilityMap.Entry> which) {
        return map.places().stream().filter(which).map(DetectabilityLayout::place).toList();
    }

    private static boolean hidesBreak(DetectabilityMap.Entry place) {
        return place.conductorBreak() != null && !place.conductorBreak().seen();
    }

    private static String blindness(DetectabilityMap map) {
        Map<Blindness, List<DetectabilityMap.Entry>> groups = MapSummary.byBlindness(map.places());
        Table table = new Table("Places", "From", "Reason", "What would help");
        groups.entrySet().stream().sorted(Comparator.comparingInt(group -> -group.getValue().size())).limit(WORST_SHOWN)
                .forEach(group -> table.row(group.getValue().size(), place(group.getValue().getFirst()),
                        group.getKey().reason(), group.getKey().advice()));
        return groups.isEmpty() ? "" : "Why places are blind:\n" + table + (groups.size() <= WORST_SHOWN ? ""
                : "  and " + (groups.size() - WORST_SHOWN) + " smaller groups; --output-format CSV lists all\n");
    }

    private static Place place(DetectabilityMap.Entry entry) {
        return new Place(entry.element(), entry.phase());
    }

    /** Floats, so that the equal phases of a balanced feeder keep their order. */
    private static List<DetectabilityMap.Entry> worstFirst(DetectabilityMap map) {
        return map.places().stream().filter(place -> !place.blind())
                .sorted(Comparator.comparing(place -> (float) -place.noiseFloor())).toList();
    }

    private static String worstPlaces(DetectabilityResult result) {
        List<DetectabilityMap.Entry> seen = worstFirst(result.map());
        boolean losses = seen.stream().anyMatch(place -> place.meterLoss() != null);
        Table table = new Table("Place", "Floor", "In a frame", "In " + Words.duration(result.window()), "Up to kohm",
                "VI", "Named with it", losses ? "Floor without one meter" : "");
        for (DetectabilityMap.Entry place : seen.subList(0, Math.min(WORST_SHOWN, seen.size()))) {
            List<String> alike = place.indistinguishable();
            DetectabilityMap.MeterLoss loss = place.meterLoss();
            table.row(place(place), Table.fixed(place.noiseFloor(), 3), Table.fixed(place.smallestInFrame(), 3),
                    Table.fixed(place.smallestInWindow(), 3), Table.fixed(place.resistanceInWindow() / 1000, 2),
                    Table.fixed(result.map().vulnerability().getOrDefault(place.element(), Double.NaN), 2),
                    alike.stream().limit(LOOK_ALIKES_SHOWN).collect(Collectors.joining(" "))
                            + (alike.size() > LOOK_ALIKES_SHOWN ? " and more" : ""),
                    loss == null ? null : (Double.isNaN(loss.noiseFloor()) ? "blind"
                            : Table.fixed(loss.noiseFloor(), 3)) + " without " + loss.measurement());
        }
        return seen.isEmpty() ? "" : "The worst places, and the smallest currents found with probability "
                + result.probability() + ", in A:\n" + table + (seen.size() <= WORST_SHOWN ? ""
                : "  and " + (seen.size() - WORST_SHOWN) + " better ones; --output-format CSV lists all\n");
    }

    private static String contingencies(DetectabilityResult result) {
        Table table = new Table("Contingency", "Dead conductors", "Critical meters", "Map");
        result.contingencies().forEach(map -> table.row(map.contingency(), map.observability().deEnergized().size(),
                map.observability().criticalMeasurements().size(), map.message()));
        return result.contingencies().isEmpty() ? "" : table.toString();
    }

    private static String breakPlacement(Placement placement) {
        Table table = new Table("Element", "Side", "Bus", "Unseen", "Patrol");
        table.row("(none)", null, null, placement.before().unseenBreaks(),
                Table.fixed(placement.before().meanPatrol(), 1));
        placement.pmus().forEach(pmu -> table.row(pmu.element(), pmu.side() == 0 ? null : pmu.side(), pmu.bus(),
                pmu.after().unseenBreaks(), Table.fixed(pmu.after().meanPatrol(), 1)));
        return "New PMUs for breaks, and after each the wires unseen and the mean lines to patrol:\n" + table;
    }

    private static String placement(Placement placement) {
        if (placement.objective() == Placement.Objective.BREAKS) {
            return breakPlacement(placement);
        }
        Table table = new Table("Element", "Side", "Bus", "Blind", "Worst", "Mean", "Gain");
        table.row("(none)", null, null, placement.before().blind(), Table.fixed(placement.before().worst(), 3),
                Table.fixed(placement.before().mean(), 3), null);
        placement.pmus().forEach(pmu -> table.row(pmu.element(), pmu.side() == 0 ? null : pmu.side(), pmu.bus(),
                pmu.after().blind(), Table.fixed(pmu.after().worst(), 3), Table.fixed(pmu.after().mean(), 3),
                Table.fixed(pmu.gain(), 3)));
        return "New PMUs for the " + placement.objective().name().toLowerCase(Locale.ROOT)
                + " floor, and the floors after each, in A:\n" + table;
    }
}
