package org.openhif.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A table whose first rows show; a search field and a button lead to the others. */
final class HtmlTable {
    private static final int SHOWN = 15;
    /** A table that is hardly longer is not worth folding. */
    private static final int FOLDED_ABOVE = 24;

    private final List<String> headings;
    private final List<Html> rows = new ArrayList<>();

    /** A heading that begins with # is that of a column of numbers. */
    HtmlTable(String... headings) {
        this(List.of(headings));
    }

    HtmlTable(List<String> headings) {
        this.headings = headings;
    }

    HtmlTable row(Object... cells) {
        rows.add(Html.of("{}", IntStream.range(0, cells.length)
                .mapToObj(column -> Html.of(numeric(column) ? "<td class=n>{}" : "<td>{}", cells[column]))));
        return this;
    }

    /** A bar beside its figure, with a mark at the limit. A value beyond the scale fills it. */
    static Html gauge(double value, double limit, double scale) {
        return Html.of("<span class=\"gauge {}\" style=\"--limit:{}%\"><i style=\"width:{}%\"></i></span>",
                value > limit ? "over" : "", 100 * limit / scale, Math.min(100, 100 * value / scale));
    }

    private boolean numeric(int column) {
        return headings.get(column).startsWith("#");
    }

    Html html() {
        boolean folded = rows.size() > FOLDED_ABOVE;
        Html tools = Html.of("""
                <p class="rows"><span role="status">{} of {} rows</span>
                <input type="search" placeholder="Search" aria-label="Search the table">
                <button type="button">Show more</button></p>""", SHOWN, Words.count(rows.size()));
        return Html.of("<div class=\"table\"><table><thead><tr>{}<tbody>{}</table>{}</div>\n",
                IntStream.range(0, headings.size()).mapToObj(column -> numeric(column)
                        ? Html.of("<th class=n>{}", headings.get(column).substring(1))
                        : Html.of("<th>{}", headings.get(column))),
                IntStream.range(0, rows.size())
                        .mapToObj(row -> Html.of(folded && row >= SHOWN ? "<tr hidden>{}" : "<tr>{}", rows.get(row))),
                folded ? tools : null);
    }
}
