package org.openhif.report;

import java.util.Comparator;
import java.util.List;

/** What an analysis found after each contingency. */
record ContingencySection(List<Outcome> outcomes) {
    /** @param headline what a report on its frames alone would begin with */
    record Outcome(String id, long frames, long judged, long withFindings, Headline headline) {
    }

    /** The most urgent verdict leads, so a page is no clean bill while a contingency has a finding or is not judged. */
    Headline amend(Headline before) {
        List<Outcome> notable = outcomes.stream().filter(after -> after.headline.tone() != Headline.Tone.CLEAR)
                .sorted(Comparator.comparing(after -> after.headline.tone())).toList();
        if (notable.isEmpty() || before.tone().compareTo(notable.getFirst().headline.tone()) <= 0) {
            return before.with(notable.stream().map(after -> title(after) + ".").toList());
        }
        Headline lead = notable.getFirst().headline;
        return new Headline(lead.tone(), title(notable.getFirst()), lead.sentences())
                .with(notable.stream().skip(1).map(after -> title(after) + ".").toList())
                .with(List.of("Before the contingencies: " + before.title() + "."));
    }

    private static String title(Outcome after) {
        return "After contingency " + after.id + ": " + after.headline.title();
    }

    void addTo(Page page) {
        if (outcomes.isEmpty()) {
            return;
        }
        HtmlTable table = new HtmlTable("Contingency", "#Frames", "#Judged", "#With a finding", "Verdict");
        outcomes.forEach(after -> table.row(after.id, Words.count(after.frames), Words.count(after.judged),
                Words.count(after.withFindings),
                after.headline.title() + ". " + String.join(" ", after.headline.sentences())));
        page.section("contingencies", "After a contingency", "Each has its own readings, and is judged on the "
                + "topology that it leaves. The other sections show the network before them.", table.html());
    }
}
