package org.openhif.report;

import com.google.common.hash.Hashing;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.openhif.io.SourceHealth;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;

/**
 * The page of a running monitor: all feeders in a table, and one of them in detail. Its script asks for the parts each
 * second, and replaces those that have changed.
 */
public final class LivePage {
    private static final String STYLE = Page.resource("report.css") + Page.resource("live.css");
    private static final String SCRIPT = Page.resource("report.js") + Page.resource("live.js");
    private static final String ARC_GONE_OUT = "An arc that has gone out may have left the conductor on the ground.";
    private static final int LEAST_SENSITIVE = 5;
    private static final int MOST_BLIND_NAMED = 200;
    private static final List<Headline.Tone> URGENCY = List.of(Headline.Tone.FAULT, Headline.Tone.UNKNOWN,
            Headline.Tone.CHECK, Headline.Tone.CLEAR);
    private static final Comparator<Alarm> BY_URGENCY = Comparator
            .comparing((Alarm alarm) -> !alarm.finding().kind().isHazard()).thenComparing(Alarm::id);

    private final List<FeederStatus> feeders;
    private final FeederStatus shown;

    /** @param chosen the feeder to show in detail; null for the one that needs attention most */
    public LivePage(List<FeederStatus> feeders, @Nullable FeederStatus chosen) {
        this.feeders = feeders;
        this.shown = chosen != null ? chosen : mostUrgent();
    }

    /** The Content-Security-Policy that lets a browser run our script and ask its own server, and no more. */
    public static String policy() {
        return "default-src 'none'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; script-src 'sha256-"
                + Base64.getEncoder().encodeToString(Hashing.sha256().hashString(SCRIPT, StandardCharsets.UTF_8)
                .asBytes()) + "'";
    }

    private FeederStatus mostUrgent() {
        return Collections.min(feeders, Comparator.comparing((FeederStatus feeder) -> URGENCY.indexOf(tone(feeder)))
                .thenComparing(feeder -> !feeder.justCleared()));
    }

    public String html() {
        return Html.of("""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
                <title>{} – Open HIF</title><style>{}</style></head>
                <body><header><b>Open HIF</b><span>Live monitor</span><span id="clock"></span></header>
                <noscript><p>Without JavaScript this page shows the moment at which it was loaded.</p></noscript>
                <section id="lost" role="alert" hidden><h1>No connection to the monitor</h1>
                <p>Nothing below is up to date. The last answer came at <time></time>. The feeders may be unwatched.</p>
                </section>
                <main>{}</main>
                <footer>This is decision support, and no certified relay. The same as <a href="status.json">JSON</a>,
                as a <a href="health">health check</a> and as <a href="metrics">metrics</a>.</footer>
                <script>{}</script></body></html>
                """, headline().title(), Html.trusted(STYLE), Html.trusted(parts("")), Html.trusted(SCRIPT)).toString();
    }

    /** @param drawn the version of the diagram that the browser has; a large one is not sent again */
    public String parts(String drawn) {
        String version = Integer.toHexString(Objects.hash(shown.name(), System.identityHashCode(shown.topology()),
                shown.alarms(), shown.blindPlaces()));
        return Html.of("""
                <div id="summary">{}</div><div id="feeders">{}</div>
                <div id="where" data-version="{}">{}</div>
                <div id="sight">{}</div><div id="sources">{}</div><div id="cleared">{}</div>
                """, headline().html(), overview(), version, version.equals(drawn) ? null : where(), sight(), sources(),
                cleared()).toString();
    }

    private static Headline.Tone tone(FeederStatus feeder) {
        if (feeder.alarms().stream().anyMatch(alarm -> alarm.finding().kind().isHazard())) {
            return Headline.Tone.FAULT;
        }
        if (feeder.isBlindEverywhere() || feeder.state() == MonitorStatus.Kind.WARMING_UP) {
            return Headline.Tone.UNKNOWN;
        }
        return feeder.state() == MonitorStatus.Kind.BLIND || !feeder.alarms().isEmpty() || feeder.justCleared()
                || !feeder.sources().stream().allMatch(SourceHealth::up) ? Headline.Tone.CHECK : Headline.Tone.CLEAR;
    }

    private Headline headline() {
        FeederStatus lead = mostUrgent();
        Headline.Tone tone = tone(lead);
        List<String> sentences = new ArrayList<>();
        Alarm alarm = lead.alarms().stream().min(BY_URGENCY).orElse(null);
        Feeder topology = lead.topology();
        String title;
        if (lead.justCleared() && topology != null && tone == Headline.Tone.CHECK) {
            Alarm past = lead.cleared().getFirst();
            title = "Cleared: " + new Advice(past.finding(), topology).title();
            sentences.add("It ended at " + Words.time(lead.times(), past.time()) + ". " + ARC_GONE_OUT);
        } else if (alarm != null && topology != null && tone != Headline.Tone.UNKNOWN) {
            Advice advice = new Advice(alarm.finding(), topology);
            title = advice.title();
            sentences.addAll(advice.actions());
        } else {
            title = switch (lead.state()) {
                case WARMING_UP -> "Not watching yet";
                case BLIND -> lead.isBlindEverywhere() ? "The monitor is blind"
                        : "Blind at " + Words.count(lead.blindPlaces().size(), "place");
                case WATCHING -> tone == Headline.Tone.CLEAR ? "Watching, with no open alarm" : "A source is down";
            };
        }
        if (sentences.isEmpty() || lead.state() != MonitorStatus.Kind.WATCHING) {
            sentences.add(feeders.size() > 1 && tone == Headline.Tone.CLEAR
                    ? "All " + feeders.size() + " feeders are watched." : lead.message());
        }
        List<String> others = feeders.stream().filter(feeder -> !feeder.name().equals(lead.name())
                && tone(feeder) != Headline.Tone.CLEAR).map(FeederStatus::name).toList();
        if (!others.isEmpty()) {
            sentences.add("Also look at " + Words.list(others) + ".");
        }
        return new Headline(tone, (feeders.size() > 1 && tone != Headline.Tone.CLEAR ? lead.name() + ": " : "") + title,
                sentences);
    }

    private Html overview() {
        return section("Feeders", Html.of("""
                <div class="table"><table><thead><tr><th>Feeder<th>State<th class=n>Open alarms<th class=n>Blind places
                <th class=n>Smallest detectable fault<th class=n>Sources up<th class=n>Last frame
                <tbody>{}</table></div>""",
                feeders.stream().map(this::row)));
    }

    private Html row(FeederStatus feeder) {
        Map<String, Double> range = feeder.sensitivityRange();
        return Html.of("""
                <tr class="{}" aria-current="{}"><td><a href="?feeder={}">{}</a><td>{}<td class="n count">{}
                <td class=n>{} of {}<td class=n>{}<td class=n>{} of {}<td class=n>{}""",
                tone(feeder).name().toLowerCase(Locale.ROOT), feeder.name().equals(shown.name()),
                URLEncoder.encode(feeder.name(), StandardCharsets.UTF_8), feeder.name(), Words.name(feeder.state()),
                feeder.alarms().size() + (feeder.justCleared() ? ", and one just cleared" : ""),
                Words.count(feeder.blindPlaces().size()),
                Words.count(feeder.detectable().size()), range.isEmpty() ? Words.NONE
                        : Words.number(Collections.min(range.values()), 2) + " to "
                        + Words.amperes(Collections.max(range.values())),
                feeder.sources().stream().filter(SourceHealth::up).count(), feeder.sources().size(),
                feeder.frames() == 0 ? "none yet" : feeder.silence().toSeconds() == 0 ? "now"
                        : Words.duration((double) feeder.silence().toSeconds()) + " ago");
    }

    private Html where() {
        Feeder topology = shown.topology();
        if (topology == null) {
            return Html.EMPTY;
        }
        Diagram diagram = new Diagram(topology);
        diagram.blind(shown.blindPlaces());
        List<Html> cards = shown.alarms().stream().sorted(BY_URGENCY).map(alarm -> new Advice(alarm.finding(), topology)
                .card(diagram, alarm.id(), "Began at " + Words.time(shown.times(), alarm.onset()))).toList();
        return section(shown.name(), Html.of("<p class=\"caption\">{}</p>{}<div class=\"cards\">{}</div>",
                diagram.caption(), diagram.html(), cards));
    }

    private Html sight() {
        Map<String, List<String>> blind = shown.blindPlaces().stream().collect(Collectors.groupingBy(Place::element,
                LinkedHashMap::new, Collectors.mapping(place -> Objects.toString(place.phase(), "all"),
                        Collectors.toList())));
        Html named = blind.isEmpty() || shown.isBlindEverywhere() ? null : Html.of("<p><b>Blind:</b> {}{}</p>",
                blind.entrySet().stream().limit(MOST_BLIND_NAMED)
                        .map(place -> place.getKey() + " (" + String.join(", ", place.getValue()) + ")")
                        .collect(Collectors.joining(", ")),
                blind.size() > MOST_BLIND_NAMED ? " and " + Words.count(blind.size() - MOST_BLIND_NAMED) + " more"
                        : "");
        List<Map.Entry<Place, Double>> places = shown.sensitivity();
        HtmlTable table = new HtmlTable("Least sensitive place", "Phase", "#Smallest detectable fault");
        places.stream().limit(LEAST_SENSITIVE).forEach(place -> table.row(place.getKey().element(),
                Objects.toString(place.getKey().phase(), "all"), Words.amperes(place.getValue())));
        return section("What the monitor can see", Html.of("<p>{}</p>{}{}", shown.message(), named,
                places.isEmpty() ? null : table.html()));
    }

    private Html sources() {
        if (shown.sources().isEmpty()) {
            return Html.EMPTY;
        }
        return section("Sources", Html.of("""
                <div class="table"><table><thead><tr><th>Source<th>State{}<tbody>{}</table></div>""",
                shown.sources().getFirst().counts().keySet().stream()
                        .map(count -> Html.of("<th class=\"n counted\">{}", count)),
                shown.sources().stream().map(source -> Html.of("<tr class=\"{}\"><td>{}<td>{}{}",
                        source.up() ? "clear" : "check", source.source(),
                        (source.up() ? "Up: " : "Down: ") + source.state(),
                        source.counts().values().stream()
                                .map(count -> Html.of("<td class=n>{}", Words.count(count)))))));
    }

    private Html cleared() {
        HtmlTable table = new HtmlTable("#Alarm", "Began", "Cleared", "What it was");
        shown.cleared().forEach(alarm -> table.row(alarm.id(), Words.time(shown.times(), alarm.onset()),
                Words.time(shown.times(), alarm.time()), alarm.finding().description()));
        return shown.cleared().isEmpty() ? Html.EMPTY : section("Cleared",
                Html.of("<p class=\"caption\">{}</p>{}", ARC_GONE_OUT, table.html()));
    }

    private static Html section(String title, Html content) {
        return Html.of("<section><h2>{}</h2>{}</section>", title, content);
    }
}
