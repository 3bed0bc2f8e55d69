package org.openhif.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What a reader learns first.
 *
 * @param sentences what to do and what to know, the most urgent first
 */
record Headline(Tone tone, String title, List<String> sentences) {
    /** Each tone has a sign and a word beside its colour. */
    enum Tone {
        FAULT("▲", "Act now"), CHECK("◆", "Check"), UNKNOWN("?", "No verdict"), CLEAR("✓", "Nothing found"),
        RESULT("i", "Result");

        private final String sign;
        private final String word;

        Tone(String sign, String word) {
            this.sign = sign;
            this.word = word;
        }
    }

    Headline with(List<String> more) {
        return new Headline(tone, title, Stream.concat(sentences.stream(), more.stream()).toList());
    }

    Html html() {
        return Html.of("""
                <section id="verdict" class="{}"><p class="tone"><span aria-hidden="true">{}</span>{}</p>
                <h1>{}</h1><ul>{}</ul></section>
                """, tone.name().toLowerCase(Locale.ROOT), tone.sign, tone.word, title,
                sentences.stream().map(sentence -> Html.of("<li>{}</li>", sentence)));
    }
}
