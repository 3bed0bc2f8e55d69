package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Finding;
import org.openhif.model.Magnitude;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A finding in a spreadsheet's row. */
final class FindingCells {
    static final List<String> HEADER = List.of("kind", "phase", "suspects", "suspicious_branches", "size", "size_low",
            "size_high", "size_unit", "score", "look_alikes", "description", "phases", "resistance");

    private FindingCells() {
    }

    static List<?> of(Finding finding) {
        Magnitude size = Objects.requireNonNullElse(finding.size(),
                new Magnitude(Double.NaN, Double.NaN, Double.NaN, ""));
        return Arrays.asList(finding.kind(), finding.phase(), joined(finding.suspects()),
                joined(finding.suspiciousBranches()), size.value(), size.low(), size.high(), size.unit(),
                finding.score(), joined(finding.lookAlikes()), finding.description(), joined(finding.phases()),
                finding.resistance() == null ? null : finding.resistance().value());
    }

    /** The cells of a row that has no finding, but something to say. */
    static List<?> none(@Nullable Object kind, List<?> places, String description) {
        return Arrays.asList(kind, null, joined(places), null, null, null, null, null, null, null, description, null,
                null);
    }

    static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
        return Stream.<T>concat(first.stream(), second.stream()).toList();
    }

    private static String joined(List<?> ids) {
        return ids.stream().map(String::valueOf).collect(Collectors.joining(" | "));
    }
}
