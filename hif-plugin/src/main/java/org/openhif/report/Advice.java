package org.openhif.report;

import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Magnitude;
import org.openhif.model.Place;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** A finding in a dispatcher's words. */
record Advice(Finding finding, Feeder feeder) {
    /** Faults first, then by the strength of the evidence. */
    static final Comparator<Finding> BY_URGENCY = Comparator
            .comparing((Finding finding) -> finding.kind() != FindingKind.HIGH_IMPEDANCE_FAULT)
            .thenComparing(finding -> -Math.abs(finding.score()));

    /** More suspects than this are a zone rather than a place. */
    private static final int PLACE = 3;

    boolean isFault() {
        return finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT;
    }

    String title() {
        List<String> suspects = finding.suspects();
        String first = suspects.isEmpty() ? "an unknown place" : suspects.getFirst();
        return switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT -> "High-impedance fault" + (finding.phase() == null ? ""
                    : " on phase " + finding.phase()) + (suspects.size() > PLACE ? " in the zone around "
                    : suspects.size() > 1 ? " near " : " at ") + feeder.describe(first);
            case BAD_MEASUREMENT -> suspects.size() > 1 ? "Bad reading, most likely " + first : "Bad reading " + first;
            case OPEN_CONDUCTOR -> "Open conductor near " + feeder.describe(first);
            case PARAMETER_ERROR -> "Wrong network data for " + feeder.describe(first);
        };
    }

    /** What to do, and what else it could be. */
    List<String> actions() {
        List<String> sentences = new ArrayList<>();
        List<String> patrol = finding.suspiciousBranches().isEmpty() ? finding.suspects()
                : finding.suspiciousBranches();
        sentences.add(switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT, OPEN_CONDUCTOR -> "Patrol " + Words.list(patrol)
                    + ". Until it has been seen, treat the conductor as down and live.";
            case BAD_MEASUREMENT -> "Have the metering of " + Words.list(finding.suspects()) + " checked.";
            case PARAMETER_ERROR -> "Check the impedance or tap of " + Words.list(finding.suspects())
                    + " in the network file.";
        });
        Magnitude size = finding.size();
        if (size != null) {
            sentences.add((isFault() ? "The current to earth is about " : "The error is about ") + size(size) + ".");
        }
        if (!finding.lookAlikes().isEmpty()) {
            sentences.add("The readings would look the same with " + Words.list(finding.lookAlikes().stream()
                    .map(this::lookAlike).toList(), "or") + ".");
        }
        return sentences;
    }

    private String lookAlike(String id) {
        if (feeder.meter(id).isPresent()) {
            return "a bad reading " + id;
        }
        if (feeder.branches(id).isEmpty() || finding.kind() == FindingKind.PARAMETER_ERROR) {
            return "a fault at " + feeder.describe(id);
        }
        return (isFault() ? "wrong data for " : "a fault or wrong data on ") + feeder.describe(id);
    }

    private static String size(Magnitude size) {
        return Words.number(size.value()) + " " + size.unit() + " (" + Words.number(size.low()) + " to "
                + Words.number(size.high()) + " " + size.unit() + " with 95 % confidence)";
    }

    /** The style of its badge and of its stretch of time. */
    String style() {
        return switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT, OPEN_CONDUCTOR -> "fault";
            case BAD_MEASUREMENT -> "meter";
            case PARAMETER_ERROR -> "data";
        };
    }

    /** Marks the finding in the diagram, and returns the card that chooses it. */
    Html card(Diagram diagram, long number, String when) {
        boolean meter = finding.kind() == FindingKind.BAD_MEASUREMENT;
        Magnitude size = finding.size();
        String caption = isFault() ? "Fault" + (finding.phase() == null ? "" : ", phase " + finding.phase())
                + (size == null ? "" : ", " + Words.amperes(size.value())) : meter ? "Bad reading" : "Wrong data";
        Diagram.Mark mark = new Diagram.Mark(Long.toString(number), style(), caption,
                meter ? List.of() : finding.suspects(), meter ? finding.suspects() : List.of(),
                finding.suspiciousBranches());
        return diagram.mark(mark, Html.of("<b>{}</b><small>{}</small><small>{}{}{}{}{}</small>", title(), when,
                detail("Suspects", finding.suspects()),
                detail("Patrol", isFault() ? finding.suspiciousBranches() : List.of()),
                detail("Size", size == null ? List.of() : List.of(Words.number(size.value()) + " " + size.unit())),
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
