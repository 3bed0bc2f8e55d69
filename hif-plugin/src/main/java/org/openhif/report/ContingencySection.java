package org.openhif.report;

import org.openhif.model.Finding;
import org.openhif.model.HifVerdict;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an analysis found after each contingency, by its id. */
record ContingencySection(Map<String, List<HifVerdict>> verdicts, Feeder feeder) {
    private static Optional<Finding> lead(List<HifVerdict> after) {
        return after.stream().flatMap(verdict -> verdict.findings().stream()).min(Advice.BY_URGENCY);
    }

    private static long judged(List<HifVerdict> after) {
        return after.stream().filter(verdict -> verdict.status() == Status.OK).count();
    }

    /** A page is no clean bill while a contingency has a finding, or was not judged. */
    Headline amend(Headline before) {
        List<String> sentences = new ArrayList<>();
        verdicts.forEach((id, after) -> {
            lead(after).ifPresent(finding ->
                    sentences.add("After " + id + ": " + new Advice(finding, feeder).title() + "."));
            if (after.isEmpty() || judged(after) < after.size()) {
                sentences.add("After " + id + ", not every frame could be judged in full.");
            }
        });
        return sentences.isEmpty() || before.tone() != Headline.Tone.CLEAR ? before.with(sentences)
                : new Headline(Headline.Tone.CHECK, before.title() + " before the contingencies", sentences);
    }

    void addTo(Page page) {
        if (verdicts.isEmpty()) {
            return;
        }
        HtmlTable table = new HtmlTable("Contingency", "#Frames", "#Judged in full", "#With a finding",
                "Most urgent finding", "Patrol");
        verdicts.forEach((id, after) -> table.row(id, Words.count(after.size()), Words.count(judged(after)),
                Words.count(after.stream().filter(verdict -> !verdict.findings().isEmpty()).count()),
                lead(after).map(finding -> new Advice(finding, feeder).title()).orElse(Words.NONE),
                lead(after).map(finding -> String.join(", ", finding.suspiciousBranches())).orElse(Words.NONE)));
        page.section("contingencies", "After a contingency", "Each has its own readings, and is judged on the "
                + "topology that it leaves.", table.html());
    }
}
