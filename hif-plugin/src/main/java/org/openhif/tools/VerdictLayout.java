package org.openhif.tools;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.google.common.collect.Maps;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Finding;
import org.openhif.model.HifVerdict;
import org.openhif.model.Status;
import org.openhif.model.TimeFormat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Verdicts: the sentence first, then the paper's tables. After the first frame, a quiet one takes one line. */
final class VerdictLayout implements Layout<HifVerdict> {
    private final Supplier<TimeFormat> times;
    private final boolean withContingencies;
    private Map<String, ?> jsonTail = Map.of();
    /** The one that the verdicts now being written follow, if any. */
    private @Nullable String contingency;
    private boolean opening = true;
    private long frames;
    private long withFault;
    private long withOther;
    private long notJudged;
    private boolean afterTables;

    /** A verdict that names the contingency which it follows. */
    private record After(String contingency, @JsonUnwrapped Object verdict) {
    }

    VerdictLayout(Supplier<TimeFormat> times, boolean withContingencies) {
        this.times = times;
        this.withContingencies = withContingencies;
    }

    /** A JSON document has them in a field of their own; the other formats go on with their records. */
    void writeContingencies(Map<String, List<HifVerdict>> after, Output<HifVerdict> output, OutputFormat format) {
        if (format == OutputFormat.JSON) {
            jsonTail = after.isEmpty() ? Map.of() : Map.of("postContingency",
                    Maps.transformValues(after, verdicts -> verdicts.stream().map(this::json).toList()));
            return;
        }
        after.forEach((id, verdicts) -> {
            contingency = id;
            opening = true;
            verdicts.forEach(output::write);
        });
    }

    @Override
    public Map<String, ?> jsonTail() {
        return jsonTail;
    }

    @Override
    public String name() {
        return "verdicts";
    }

    @Override
    public String text(HifVerdict verdict) {
        boolean first = opening;
        opening = false;
        frames++;
        if (verdict.findings().stream().anyMatch(finding -> finding.kind().isHazard())) {
            withFault++;
        } else if (!verdict.findings().isEmpty()) {
            withOther++;
        }
        notJudged += verdict.status() == Status.OK ? 0 : 1;
        String headline = (first && contingency != null ? "\nAfter contingency " + Table.plain(contingency) + ":\n"
                : afterTables ? "\n" : "")
                + Words.headline(times.get(), verdict.time(), first, verdict.message());
        afterTables = first || !verdict.findings().isEmpty();
        return afterTables ? headline + details(verdict) : headline;
    }

    private static String details(HifVerdict verdict) {
        Table phases = new Table("Phase", "J_CME", "Threshold", "Measurements", "");
        verdict.phases().forEach(test -> phases.row(Words.phase(test.phase()), Table.fixed(test.jCme(), 2),
                Table.fixed(test.threshold(), 2), test.degreesOfFreedom(), test.exceeded() ? "exceeded" : null));
        String score = Double.isNaN(verdict.leadingScore()) ? "" : "  The verdict rests on the leading score: "
                + Table.fixed(verdict.leadingScore(), 2) + " against a threshold of "
                + Table.fixed(verdict.scoreThreshold(), 2) + ".\n";
        return Words.paragraph(verdict.phases().isEmpty() ? "" : phases.toString())
                + Words.paragraph(Words.residuals("Measurement", verdict.suspectMeasurements()))
                + verdict.findings().stream().map(finding -> Words.paragraph(finding(verdict, finding)))
                        .collect(Collectors.joining())
                + Words.paragraph(score + Words.listed("Blind at", verdict.blindPlaces())
                        + Words.listed("Synthetic measurements", verdict.syntheticMeasurements()));
    }

    private static String finding(HifVerdict verdict, Finding finding) {
        return (verdict.findings().size() > 1 ? "  " + Table.plain(finding.description()) + "\n" : "")
                + Words.listed("Suspects", finding.suspects())
                + Words.listed("Suspicious branches", finding.suspiciousBranches())
                + Words.listed("Would look the same", finding.lookAlikes());
    }

    @Override
    public String summary() {
        return frames == 1 ? "" : "\n" + frames + " frames: " + withFault + " with a fault, " + withOther
                + " with other findings only, " + notJudged + " not judged in full.\n";
    }

    @Override
    public Object json(HifVerdict verdict) {
        Object dated = Dated.of(verdict, verdict.time(), times.get());
        return contingency == null ? dated : new After(contingency, dated);
    }

    @Override
    public List<String> csvHeader() {
        return FindingCells.concat(FindingCells.concat(List.of("time", "status"), FindingCells.HEADER),
                withContingencies ? List.of("contingency") : List.of());
    }

    /** A row for each finding, or one for a frame that has none. */
    @Override
    public List<List<?>> csvRows(HifVerdict verdict) {
        Stream<List<?>> cells = verdict.findings().isEmpty()
                ? Stream.of(FindingCells.none(null, List.of(), verdict.message()))
                : verdict.findings().stream().map(FindingCells::of);
        List<?> frame = List.of(times.get().cell(verdict.time()), verdict.status());
        List<?> last = withContingencies ? List.of(Objects.requireNonNullElse(contingency, "")) : List.of();
        return cells.<List<?>>map(row -> FindingCells.concat(FindingCells.concat(frame, row), last)).toList();
    }
}
