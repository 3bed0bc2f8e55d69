package org.openhif.diagnosis;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.Sentences;
import org.openhif.grid.Grid;
import org.openhif.grid.Wire;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Magnitude;
import org.openhif.model.Phase;
import org.openhif.model.Place;

/**
 * Wires of one line that are open.
 *
 * @param wires     at the far end of their zone
 * @param suspects  the lines that may be the one, from the source on
 * @param otherPhases those that would read the same, as where one load joins two phases
 * @param witnesses the meters that show it, and will show its end
 * @param score     the evidence, in standard deviations
 * @param doubt     the meters whose failure would read the same; empty if the wires are open beyond doubt
 */
public record Opening(List<Wire> wires, List<Integer> suspects, List<Phase> otherPhases, List<String> witnesses,
                      double score, List<String> doubt) {
    /** The impedance of an open line is given as so many percent above the file's. */
    private static final Magnitude OPEN = new Magnitude(99_900, 99_900, 99_900, "%");

    private List<Phase> phases() {
        return wires.stream().map(Wire::phase).sorted().toList();
    }

    private List<String> lines(Grid grid) {
        return suspects.stream().map(line -> grid.branches().get(line).id()).toList();
    }

    /** @param leak the fault by which it touches the ground, if one is known */
    public Finding finding(Grid grid, @Nullable Finding leak) {
        List<String> lines = lines(grid);
        List<Phase> phases = phases();
        if (phases.size() == 3) {
            return new Finding(FindingKind.PARAMETER_ERROR, null, lines, lines, OPEN, score, List.of(),
                    Sentences.choice(lines) + " seems to be open on all three phases. The network file has a switch"
                            + " closed that is open.", phases, null);
        }
        Magnitude current = leak == null ? null : leak.size();
        return new Finding(FindingKind.OPEN_CONDUCTOR, phases.size() == 1 ? phases.getFirst() : null, lines, lines,
                current, score,
                otherPhases.stream().map(other -> new Place(lines.getFirst(), other).toString()).toList(),
                (phases.size() == 1 ? "Open conductor on phase " : "Open conductors on phases ")
                        + Sentences.list(phases) + " at " + Sentences.choice(lines) + "."
                        + (otherPhases.isEmpty() ? ""
                        : " It could also be phase " + Sentences.choice(otherPhases) + ".")
                        + (current == null ? ""
                        : " It touches the ground, and draws " + Sentences.number(current.value()) + " A."),
                phases, leak == null ? null : leak.resistance());
    }

    /** Whether a finding is a leak from one of its ends. */
    public boolean leaksAs(Finding finding, Grid grid) {
        // Beyond two open wires of three, all phases have one voltage, and a leak may be named on any.
        boolean alike = finding.suspects().stream().anyMatch(place -> phases().stream()
                .anyMatch(phase -> finding.lookAlikes().contains(new Place(place, phase).toString())));
        return finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT && wires.size() < 3 && (alike
                || finding.phases().stream().allMatch(one -> phases().contains(one) || otherPhases.contains(one)))
                && suspects.stream().map(grid.branches()::get).flatMap(line -> Stream.concat(Stream.of(line.id()),
                        line.terminals().stream().map(end -> grid.buses().get(end.bus()).id())))
                .anyMatch(finding.suspects()::contains);
    }

    /** The failure of the meters in doubt, with this as its look-alike. */
    public Finding inDoubt(Grid grid) {
        return asLookAlikeOf(new Finding(FindingKind.BAD_MEASUREMENT, wires.size() == 1 ? phases().getFirst() : null,
                doubt, List.of(), null, score, List.of(),
                "The instrument behind " + Sentences.list(doubt) + " seems to have failed."), grid);
    }

    /** Whether the likeliest suspect of a finding is one of the meters in doubt. */
    public boolean blamesItsMeters(Finding finding) {
        return finding.kind() == FindingKind.BAD_MEASUREMENT && doubt.contains(finding.suspects().getFirst());
    }

    /** A finding that blames the meters in doubt gets this as its look-alike. Any other stays as it is. */
    public Finding asLookAlikeOf(Finding finding, Grid grid) {
        if (finding.kind() != FindingKind.BAD_MEASUREMENT || Collections.disjoint(doubt, finding.suspects())) {
            return finding;
        }
        return new Finding(finding.kind(), finding.phase(), finding.suspects(), finding.suspiciousBranches(),
                finding.size(), finding.score(),
                Stream.concat(finding.lookAlikes().stream(), lines(grid).stream()).distinct().toList(),
                finding.description() + " It could also be " + (wires.size() == 3 ? "an open switch"
                        : "an open conductor") + " at " + Sentences.choice(lines(grid)) + ".",
                finding.phases(), finding.resistance());
    }
}
