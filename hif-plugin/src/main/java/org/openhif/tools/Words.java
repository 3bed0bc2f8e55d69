package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Origin;
import org.openhif.model.Phase;
import org.openhif.model.Residual;
import org.openhif.model.TimeFormat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Small pieces of the text that people read. */
final class Words {
    private static final int NAMES_SHOWN = 12;

    private Words() {
    }

    static String duration(double seconds) {
        return TimeFormat.SECONDS.text(seconds);
    }

    /** A frame's sentence on its own line, after its time unless the run starts with it at time 0. */
    static String headline(TimeFormat format, double time, boolean first, String sentence) {
        return (first && time == 0 ? "" : format.text(time) + ": ") + Table.plain(sentence) + "\n";
    }

    /** A value of any size, to four significant digits. */
    static Table.Figure significant(double value) {
        return Double.isFinite(value) ? new Table.Figure(new BigDecimal(value, new MathContext(4)).toPlainString())
                : Table.fixed(Double.NaN, 0);
    }

    /** An indented line of a label and its first names; nothing where there are none. */
    static String listed(String label, List<?> names) {
        String shown = names.stream().limit(NAMES_SHOWN).map(String::valueOf).collect(Collectors.joining(", "));
        String more = names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "";
        return names.isEmpty() ? "" : "  " + label + ": " + Table.plain(shown) + more + "\n";
    }

    /** Lines set off by an empty one before them; nothing where there are none. */
    static String paragraph(String lines) {
        return lines.isEmpty() ? "" : "\n" + lines;
    }

    static String phase(@Nullable Phase phase) {
        return phase == null ? "all" : phase.name();
    }

    /** The paper's table of measurements, with the first of a long list. */
    static String residuals(String heading, List<Residual> residuals) {
        Table table = new Table(heading, "Reading", "Estimate", "II", "Normalised CME");
        residuals.stream().limit(NAMES_SHOWN).forEach(residual -> table.row(
                residual.id() + (residual.origin() == Origin.METER ? ""
                        : " (" + residual.origin().name().toLowerCase(Locale.ROOT) + ")"),
                significant(residual.value()), significant(residual.estimate()),
                Table.fixed(residual.innovationIndex(), 2), Table.fixed(residual.normalizedCme(), 2)));
        int more = residuals.size() - NAMES_SHOWN;
        return residuals.isEmpty() ? "" : table + (more > 0 ? "  and " + more + " more\n" : "");
    }
}
