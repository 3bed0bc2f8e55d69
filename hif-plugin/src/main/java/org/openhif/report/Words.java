package org.openhif.report;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;
import org.openhif.model.TimeFormat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Figures and lists as a report says them, the same in every locale. */
final class Words {
    static final String NONE = "–";

    private static final int LISTED = 6;

    private Words() {
    }

    /** Three significant digits, and all those before the point. */
    static String number(double value) {
        return number(value, 3);
    }

    static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return NONE;
        }
        if (value != 0 && (Math.abs(value) < 1e-6 || Math.abs(value) >= 1e9)) {
            return String.format(Locale.ROOT, "%.1e", value);
        }
        return Math.abs(value) >= Math.pow(10, digits) ? count(Math.round(value))
                : BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros().toPlainString();
    }

    static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + decimals + "f", value) : NONE;
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** "1 frame", "3,600 frames". */
    static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : noun.endsWith("s") ? "es" : "s");
    }

    static String amperes(double current) {
        return Double.isNaN(current) ? NONE : number(current, 2) + " A";
    }

    /** "800 Ω", "12.5 kΩ". */
    static String ohms(double resistance) {
        return Double.isNaN(resistance) ? NONE
                : resistance < 1000 ? number(resistance) + " Ω" : number(resistance / 1000) + " kΩ";
    }

    static String percent(double share) {
        return Double.isNaN(share) ? NONE : number(100 * share) + " %";
    }

    static String time(TimeFormat format, double seconds) {
        return format.iso(seconds).orElseGet(() -> fixed(seconds, 2) + " s");
    }

    static String duration(double seconds) {
        return seconds < 120 ? number(seconds, seconds < 1 ? 2 : 3) + " s"
                : seconds < 7200 ? number(seconds / 60) + " min" : number(seconds / 3600) + " h";
    }

    /** "a, b and c", or the first few and the number of the others. */
    static String list(Collection<?> items) {
        return list(items, "and");
    }

    static String list(Collection<?> items, String conjunction) {
        List<String> shown = items.stream().limit(LISTED).map(Object::toString)
                .collect(Collectors.toCollection(ArrayList::new));
        if (items.size() > LISTED) {
            shown.add(count(items.size() - LISTED) + " more");
        }
        return shown.size() < 2 ? String.join("", shown)
                : String.join(", ", shown.subList(0, shown.size() - 1)) + " " + conjunction + " " + shown.getLast();
    }

    static String phase(@Nullable Phase phase) {
        return phase == null ? "All phases" : "Phase " + phase;
    }

    /** A constant of an enum as a word: NOT_CONVERGED is "Not converged". */
    static String name(Enum<?> constant) {
        return constant.name().charAt(0) + constant.name().substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
