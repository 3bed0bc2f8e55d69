package org.openhif.report;

import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityMap.Entry;
import org.openhif.model.DetectabilityMap.Reason;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.Observability;
import org.openhif.model.Place;
import org.openhif.model.Placement;
import org.openhif.planning.MapSummary;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The report of what a meter plan can see. */
public final class DetectabilityReport {
    /** Blind places first, since NaN sorts above every number. */
    private static final Comparator<Entry> WORST_FIRST = Comparator.comparingDouble(Entry::noiseFloor).reversed();

    private final Feeder feeder;
    private final DetectabilityResult result;
    private final List<Entry> places;
    private final List<Entry> seen;
    private final List<BreakLayer.Line> lines;
    private final Diagram diagram;
    private final String within;

    private DetectabilityReport(Feeder feeder, DetectabilityResult result) {
        this.feeder = feeder;
        this.result = result;
        this.places = result.map().places();
        this.seen = places.stream().filter(place -> !place.blind()).sorted(WORST_FIRST).toList();
        this.lines = new BreakLayer(places).lines();
        this.diagram = new Diagram(feeder);
        this.within = "within " + Words.duration(result.window());
    }

    public static String html(Feeder feeder, DetectabilityResult result) {
        return new DetectabilityReport(feeder, result).html();
    }

    private String html() {
        Observability observability = result.map().observability();
        Page page = new Page("Detectability", feeder, headline().with(breakSentence()))
                .fact("Network", feeder.size())
                .fact("Blind places", Words.count(places.size() - seen.size()) + " of " + Words.count(places.size()))
                .fact("Redundancy (GRL)", Words.fixed(observability.redundancy(), 2))
                .fact("Critical readings", Words.count(observability.criticalMeasurements().size()));
        diagram.map(new HeatMap(places));
        Placement placement = result.placement();
        Html pmus = placement == null ? Html.EMPTY : placement(placement);
        page.section("feeder", "Detectability map", diagram.caption() + " The band along the network, and the figure "
                + "under each bus, give the smallest current in A that the monitor finds " + within + "."
                + (lines.isEmpty() ? "" : " Choose Breaks to see where a broken conductor is found."), diagram.html());
        if (seen.size() < places.size()) {
            page.section("blind", "Why places are blind", "A place with several reasons is seen once all are mended.",
                    blindness());
        }
        if (placement != null) {
            page.section("placement", "Where new PMUs help most", "Each row adds one PMU to those above it. "
                    + (placement.objective() == Placement.Objective.BREAKS ? "A wire is one phase of a line."
                    : "A noise floor is the standard deviation of the fault current estimated from one frame."), pmus);
        }
        if (!places.isEmpty()) {
            page.section("places", "Places", "Each bus and the middle of each line on its worst phase, the worst "
                    + "first. Currents are in A, found with a probability of " + Words.percent(result.probability())
                    + ". The resistance is the largest that draws the current. VI is the vulnerability index.",
                    places());
        }
        if (!lines.isEmpty()) {
            page.section("breaks", "Broken conductors", "Whether the monitor would report a conductor that parts and "
                    + "hangs clear of the ground, at the network file's loads. The worst lines come first.", breaks());
        }
        if (!result.contingencies().isEmpty()) {
            page.section("contingencies", "After a contingency", "The same meters on each topology. Places that "
                    + "lose their supply are not counted.", contingencies());
        }
        if (!observability.criticalMeasurements().isEmpty() || !observability.criticalSets().isEmpty()) {
            page.section("critical", "Critical readings", "Where a bad meter can hide.", critical(observability));
        }
        return page.html();
    }

    private Headline headline() {
        if (seen.isEmpty()) {
            return new Headline(Headline.Tone.UNKNOWN, places.isEmpty() ? "There is no map"
                    : "The meters would see no fault to earth anywhere",
                    places.isEmpty() ? List.of(result.map().message()) : MapSummary.reasons(places));
        }
        Entry worst = seen.getFirst();
        Entry median = seen.get(seen.size() / 2);
        List<Place> blind = places.stream().filter(place -> place.blind() && !isBlindByDesign(place))
                .map(DetectabilityReport::place).toList();
        List<String> sentences = new ArrayList<>();
        if (!blind.isEmpty()) {
            sentences.add("A fault would not be seen, on one phase or more, at "
                    + Words.list(blind.stream().map(Place::element).distinct().toList()) + ".");
        }
        sentences.add("The hardest place" + (blind.isEmpty() ? "" : " that is seen") + " is "
                + feeder.describe(worst.element()) + ". At half of the places, "
                + Words.amperes(median.smallestInWindow()) + " is enough.");
        double[] ohms = seen.stream().mapToDouble(Entry::resistanceInWindow).filter(Double::isFinite).sorted()
                .toArray();
        if (ohms.length > 0) {
            sentences.add("That is a fault of up to " + Words.ohms(ohms[0]) + " at the hardest place, and "
                    + Words.ohms(ohms[ohms.length / 2]) + " at half of them.");
        }
        sentences.add("From one frame alone it takes " + Words.amperes(worst.smallestInFrame()) + " at the hardest "
                + "place and " + Words.amperes(median.smallestInFrame()) + " at half of them.");
        sentences.add("These are steady currents, each found with a probability of "
                + Words.percent(result.probability()) + " if the meters are as precise as their plan says.");
        sentences.addAll(MapSummary.reasons(places));
        Placement placement = result.placement();
        if (placement != null && !placement.pmus().isEmpty()) {
            Placement.Pmu first = placement.pmus().getFirst();
            sentences.add("The next PMU helps most on " + feeder.describe(first.element())
                    + " at bus " + first.bus() + ".");
        }
        return new Headline(blind.isEmpty() ? Headline.Tone.RESULT : Headline.Tone.CHECK,
                (blind.isEmpty() ? "A fault of "
                        : Words.count(places.size() - seen.size(), "blind place") + "; elsewhere a fault of ")
                        + Words.amperes(worst.smallestInWindow()) + " is found " + (!blind.isEmpty() ? ""
                        : seen.size() == places.size() ? "anywhere " : "where the meters reach ") + within, sentences);
    }

    /** Where no meter of the feeder's owner is missing. */
    private static boolean isBlindByDesign(Entry place) {
        return place.blindness().stream()
                .anyMatch(why -> why.reason() == Reason.SUPPLY_SIDE || why.reason() == Reason.NO_EARTH_PATH);
    }

    private List<String> breakSentence() {
        long whole = lines.stream().filter(line -> line.unseen().isEmpty()).count();
        return lines.isEmpty() ? List.of() : List.of("A broken conductor would be seen, on every phase, on "
                + Words.count(whole) + " of " + Words.count(lines.size(), "line") + ".");
    }

    private Html blindness() {
        HtmlTable table = new HtmlTable("#Places", "Where", "Why", "What would help");
        MapSummary.byBlindness(places).entrySet().stream()
                .sorted(Comparator.comparingInt(group -> -group.getValue().size()))
                .forEach(group -> table.row(Words.count(group.getValue().size()),
                        elements(group.getValue().stream().map(Entry::element).distinct().toList()),
                        group.getKey().reason().words(), group.getKey().advice()));
        return table.html();
    }

    /** The first points at the diagram. */
    private Html elements(List<String> ids) {
        return Html.of("{}{}", diagram.element(ids.getFirst()),
                ids.size() == 1 ? "" : (ids.size() == 2 ? " and " : ", ") + Words.list(ids.subList(1, ids.size())));
    }

    private Html breaks() {
        HtmlTable table = new HtmlTable("Line", "Seen on", "Not seen on", "#Lines to patrol", "Named");
        lines.forEach(line -> table.row(diagram.element(line.id()), Words.list(line.seen()), Words.list(line.unseen()),
                line.seen().isEmpty() ? Words.NONE : Words.count(line.patrol().size()), Words.list(line.patrol())));
        return table.html();
    }

    private static Place place(Entry entry) {
        return new Place(entry.element(), entry.phase());
    }

    private Html places() {
        boolean meterLoss = places.stream().anyMatch(place -> place.meterLoss() != null);
        List<String> headings = new ArrayList<>(List.of("Place", "Phase", "#Noise floor", "#One frame",
                "#W" + within.substring(1), "#Resistance, one frame", "#Resistance " + within, "#VI",
                "Named together with"));
        if (meterLoss) {
            headings.addAll(List.of("Reading most missed", "#Floor without it"));
        }
        HtmlTable table = new HtmlTable(headings);
        Set<String> listed = new HashSet<>();
        for (Entry entry : places.stream().sorted(WORST_FIRST).toList()) {
            if (listed.add(entry.element())) {
                List<Object> cells = new ArrayList<>(List.of(diagram.element(entry.element()),
                        Objects.toString(entry.phase(), "all"), floor(entry.noiseFloor()),
                        Words.number(entry.smallestInFrame()), Words.number(entry.smallestInWindow()),
                        Words.ohms(entry.resistanceInFrame()), Words.ohms(entry.resistanceInWindow()),
                        Words.fixed(result.map().vulnerability().getOrDefault(entry.element(), Double.NaN), 2),
                        Words.list(entry.indistinguishable())));
                DetectabilityMap.MeterLoss loss = entry.meterLoss();
                if (meterLoss) {
                    cells.addAll(loss == null ? List.of("", "")
                            : List.of(loss.measurement(), floor(loss.noiseFloor())));
                }
                table.row(cells.toArray());
            }
        }
        return table.html();
    }

    private static Html floor(double amperes) {
        return Double.isNaN(amperes) ? Html.of("<b>✕ blind</b>") : Html.of("{}", Words.number(amperes));
    }

    private Html placement(Placement placement) {
        HtmlTable table = new HtmlTable("PMU", "#Blind places", "#Worst floor, A", "#Mean floor, A",
                "#Wires with an unseen break", "#Mean lines to patrol",
                placement.objective() == Placement.Objective.BREAKS ? "#Gain, wires"
                        : "#Gain on the " + placement.objective().name().toLowerCase(Locale.ROOT) + ", A");
        row(table, "Present meters", placement.before(), "");
        int number = 0;
        for (Placement.Pmu pmu : placement.pmus()) {
            number++;
            Diagram.Mark mark = new Diagram.Mark(Integer.toString(number), "plain", "New PMU",
                    List.of(pmu.bus(), pmu.element()), List.of(), List.of());
            row(table, diagram.mark(mark, Html.of("{} at bus {}", pmu.element(), pmu.bus())), pmu.after(),
                    Words.number(pmu.gain()));
        }
        return table.html();
    }

    private static void row(HtmlTable table, Object name, Placement.Floors floors, String gain) {
        table.row(name, floors.blind(), Words.number(floors.worst()), Words.number(floors.mean()),
                floors.unseenBreaks(), Words.fixed(floors.meanPatrol(), 1), gain);
    }

    private Html contingencies() {
        Set<Place> seenBefore = seen.stream().map(DetectabilityReport::place).collect(Collectors.toSet());
        HtmlTable table = new HtmlTable("Contingency", "#Live places", "#Blind", "#Worst " + within + ", A",
                "Hardest place", "Newly blind");
        for (DetectabilityMap map : result.contingencies()) {
            String name = Objects.toString(map.contingency(), "");
            if (map.places().isEmpty()) {
                table.row(name, Words.NONE, Words.NONE, Words.NONE, Words.NONE, map.message());
                continue;
            }
            List<Entry> blind = map.places().stream().filter(Entry::blind).toList();
            Optional<Entry> worst = map.places().stream().filter(place -> !place.blind()).min(WORST_FIRST);
            table.row(name, Words.count(map.places().size()), Words.count(blind.size()),
                    Words.number(worst.map(Entry::smallestInWindow).orElse(Double.NaN)),
                    worst.map(entry -> diagram.element(entry.element())).orElse(Html.EMPTY),
                    Words.list(blind.stream().map(DetectabilityReport::place).filter(seenBefore::contains)
                            .map(Place::element).distinct().toList()));
        }
        return table.html();
    }

    private Html critical(Observability observability) {
        HtmlTable table = new HtmlTable("Readings", "An error there");
        observability.criticalMeasurements().forEach(id -> table.row(diagram.meter(id), "cannot be seen"));
        observability.criticalSets().forEach(set -> table.row(String.join(", ", set), "is seen, but not placed"));
        return table.html();
    }
}
