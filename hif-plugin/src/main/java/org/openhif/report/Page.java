package org.openhif.report;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;

/** One self-contained HTML file. Its security policy lets a browser run our script and fetch nothing. */
final class Page {
    private static final String STYLE = resource("report.css");
    private static final String SCRIPT = resource("report.js");

    private final String kind;
    private final Feeder feeder;
    private final Headline headline;
    private final List<Html> facts = new ArrayList<>();
    private final List<Html> sections = new ArrayList<>();

    Page(String kind, Feeder feeder, Headline headline) {
        this.kind = kind;
        this.feeder = feeder;
        this.headline = headline;
    }

    /** A figure in the row under the verdict. */
    Page fact(String name, String value) {
        facts.add(Html.of("<div><dt>{}</dt><dd>{}</dd></div>", name, value));
        return this;
    }

    /** The caption says how to read the section. */
    Page section(String id, String title, String caption, Html... parts) {
        sections.add(Html.of("<section id=\"{}\"><h2>{}</h2><p class=\"caption\">{}</p>\n{}</section>\n",
                id, title, caption, List.of(parts)));
        return this;
    }

    String html() {
        String hash = Base64.getEncoder()
                .encodeToString(Hashing.sha256().hashString(SCRIPT, StandardCharsets.UTF_8).asBytes());
        return Html.of("""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy"
                 content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{}'">
                <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
                <title>{} – Open HIF</title><style>{}</style></head>
                <body><header><b>Open HIF</b><span>{}</span><span>{}</span></header>
                <main>{}<dl id="facts">{}</dl>
                {}</main>
                <footer><p id="origin">{}</p>
                This is decision support, tested on simulations, and no certified relay. A downed conductor
                that draws no current is seen only where the meters show its break.</footer>
                <script>{}</script></body></html>
                """, hash, headline.title(), Html.trusted(STYLE), kind, feeder.name(), headline.html(), facts,
                sections, origin(), Html.trusted(SCRIPT)).toString();
    }

    /** Enough to make the page again. */
    private String origin() {
        String version = Page.class.getPackage().getImplementationVersion();
        return "Made by Open HIF " + Objects.requireNonNullElse(version, "(development build)")
                + (feeder.inputs().isEmpty() ? "" : " from " + String.join(", ", feeder.inputs())) + ".";
    }

    /** A browser reads every line end as a line feed before it checks the script's hash. */
    static String resource(String name) {
        try {
            return Resources.toString(Resources.getResource(Page.class, name), StandardCharsets.UTF_8)
                    .replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
