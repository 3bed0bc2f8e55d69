package org.openhif.report;

import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Magnitude;
import org.openhif.model.Place;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A finding in a dispatcher's words. */
record Advice(Finding finding, Feeder feeder) {
    /** Faults and open conductors first, then by the strength of the evidence. */
    static final Comparator<Finding> BY_URGENCY = Comparator.comparing((Finding finding) -> !finding.kind().isHazard())
            .thenComparing(finding -> -Math.abs(finding.score()));

    /** More suspects than this are a zone rather than a place. */
    private static final int PLACE = 3;

    boolean isFault() {
        return finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT;
    }

    private boolean isSwitch() {
        return finding.kind() == FindingKind.PARAMETER_ERROR && finding.phases().size() == 3;
    }

    private boolean isBetweenPhases() {
        return isFault() && finding.phases().size() > 1;
    }

    Headline.Tone tone() {
        return finding.kind().isHazard() ? Headline.Tone.FAULT : Headline.Tone.CHECK;
    }

    String title() {
        List<String> suspects = finding.suspects();
        String first = suspects.isEmpty() ? "an unknown place" : suspects.getFirst();
        String onPhases = finding.phases().isEmpty() ? "" : (isBetweenPhases() ? " between " : " on ") + phases();
        return switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT -> "High-impedance fault" + onPhases + (suspects.size() > PLACE
                    ? " in the zone around " : suspects.size() > 1 ? " near " : " at ") + feeder.describe(first);
            case BAD_MEASUREMENT -> suspects.size() > 1 ? "Bad reading, most likely " + first : "Bad reading " + first;
            case OPEN_CONDUCTOR -> (finding.phases().size() > 1 ? "Open conductors" : "Open conductor") + onPhases
                    + stretch(first);
            case PARAMETER_ERROR -> isSwitch() ? "Open switch" + stretch(first)
                    : "Wrong network data for " + feeder.describe(first);
        };
    }

    /** "phase A", "phases A and B". */
    private String phases() {
        return (finding.phases().size() > 1 ? "phases " : "phase ") + Words.list(finding.phases());
    }

    /** The suspects of an opening run from the source on, and none is likelier than another. */
    private String stretch(String first) {
        return finding.suspects().size() < 2 ? " at " + feeder.describe(first)
                : " along " + feeder.describe(first) + " to " + feeder.label(finding.suspects().getLast());
    }

    /** What to do, and what else it could be. */
    List<String> actions() {
        List<String> sentences = new ArrayList<>();
        String patrol = "Patrol " + Words.list((finding.suspiciousBranches().isEmpty() ? finding.suspects()
                : finding.suspiciousBranches()).stream().map(feeder::nameAndId).toList());
        sentences.add(switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT -> patrol + (isBetweenPhases()
                    ? ". Look for a branch across two conductors, and treat whatever touches them as live."
                    : ". Until it has been seen, treat the conductor as down and live.");
            case OPEN_CONDUCTOR -> patrol + ". Until they have been seen, treat both ends as down and live.";
            case BAD_MEASUREMENT -> "Have the metering of " + Words.list(finding.suspects()) + " checked.";
            case PARAMETER_ERROR -> isSwitch() ? "Find the open switch at " + Words.list(finding.suspects(), "or")
                    + ". All three phases are open there, and the network file has them closed."
                    : "Check the impedance or tap of " + Words.list(finding.suspects()) + " in the network file.";
        });
        List<String> buses = buses();
        if (!buses.isEmpty() && !buses.equals(finding.suspects())) {
            sentences.add((buses.size() == 1 ? "That is at bus " : "The buses there are ") + Words.list(buses) + ".");
        }
        Magnitude size = finding.size();
        if (size != null) {
            sentences.add(switch (finding.kind()) {
                case HIGH_IMPEDANCE_FAULT -> isBetweenPhases() ? "The current between the phases"
                        : "The current to earth";
                case OPEN_CONDUCTOR -> "It touches the ground. The current to earth";
                case BAD_MEASUREMENT, PARAMETER_ERROR -> "The error";
            } + " is about " + size(size) + ".");
        } else if (finding.kind() == FindingKind.OPEN_CONDUCTOR) {
            sentences.add("No current to earth is seen, but a conductor on dry ground may draw none. A blown fuse or an"
                    + " open jumper reads the same.");
        }
        resistance().forEach(ohms -> sentences.add("The fault's resistance is about " + ohms + "."));
        if (!finding.lookAlikes().isEmpty()) {
            sentences.add("The readings would look the same with " + Words.list(finding.lookAlikes().stream()
                    .map(this::lookAlike).toList(), "or") + ".");
        }
        return sentences;
    }

    /** The suspects that are buses, the ends of those that are branches, or where the suspect meters stand. */
    private List<String> buses() {
        return (finding.kind() == FindingKind.BAD_MEASUREMENT ? feeder.busesOfMeters(finding.suspects())
                : feeder.busesAt(finding.suspects())).stream()
                .map(bus -> feeder.nameAndId(feeder.grid().buses().get(bus).id())).toList();
    }

    private List<String> resistance() {
        return Stream.ofNullable(finding.resistance()).map(ohms -> Words.ohms(ohms.value())).toList();
    }

    private String lookAlike(String id) {
        if (feeder.meter(id).isPresent()) {
            return "a bad reading " + id;
        }
        if (feeder.branches(id).isEmpty() || finding.kind() == FindingKind.PARAMETER_ERROR) {
            return "a fault at " + feeder.describe(id);
        }
        return (isFault() ? "wrong data for " : "a fault, a break or wrong data on ") + feeder.describe(id);
    }

    private static String size(Magnitude size) {
        return Words.number(size.value()) + " " + size.unit() + " (" + Words.number(size.low()) + " to "
                + Words.number(size.high()) + " " + size.unit() + " with 95 % confidence)";
    }

    /** The style of its badge and of its stretch of time. */
    String style() {
        return switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT -> "fault";
            case OPEN_CONDUCTOR -> "open";
            case BAD_MEASUREMENT -> "meter";
            case PARAMETER_ERROR -> "data";
        };
    }

    /** The words beside its badge. */
    private String caption() {
        Magnitude size = finding.size();
        String details = (finding.phases().isEmpty() ? "" : ", " + phases())
                + (size == null ? "" : ", " + Words.amperes(size.value()));
        return switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT -> "Fault" + details;
            case OPEN_CONDUCTOR -> "Open conductor" + details;
            case BAD_MEASUREMENT -> "Bad reading";
            case PARAMETER_ERROR -> isSwitch() ? "Open switch" : "Wrong data";
        };
    }

    /** Marks the finding in the diagram, and returns the card that chooses it. */
    Html card(Diagram diagram, long number, String when) {
        boolean meter = finding.kind() == FindingKind.BAD_MEASUREMENT;
        Magnitude size = finding.size();
        Diagram.Mark mark = new Diagram.Mark(Long.toString(number), style(), caption(),
                meter ? List.of() : finding.suspects(), meter ? finding.suspects() : List.of(),
                finding.suspiciousBranches(), isSwitch() || finding.kind() == FindingKind.OPEN_CONDUCTOR);
        return diagram.mark(mark, Html.of("<b>{}</b><small>{}</small><small>{}{}{}{}{}{}{}</small>", title(), when,
                detail("Suspects", finding.suspects()),
                detail("Buses", buses().equals(finding.suspects()) ? List.of() : buses()),
                detail("Patrol", isFault() ? finding.suspiciousBranches() : List.of()),
                detail("Size", size == null ? List.of() : List.of(Words.number(size.value()) + " " + size.unit())),
                detail("Resistance", resistance()),
                detail("Score", List.of(Words.fixed(finding.score(), 1))),
                detail("Looks the same", finding.lookAlikes())));
    }

    /** A card names every item, for a crew must know the whole zone. */
    private static Html detail(String name, List<String> items) {
        return items.isEmpty() ? Html.EMPTY : Html.of("<span><i>{}</i> {}</span>", name, String.join(", ", items));
    }

    /** What a verdict owes to the places that were not seen. */
    static List<String> blind(Collection<Place> places) {
        List<String> elements = places.stream().map(Place::element).distinct().toList();
        return elements.isEmpty() ? List.of()
                : List.of("A fault would not have been seen, on one phase or more, at " + Words.list(elements) + ".");
    }
}
