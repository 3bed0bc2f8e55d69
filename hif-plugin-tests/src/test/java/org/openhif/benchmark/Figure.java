package org.openhif.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** One line of the table. */
record Figure(String what, int buses, String result) {
    static Figure of(String what, int buses, double value, String unit) {
        return new Figure(what, buses, (rounded(value) + " " + unit).strip());
    }

    static String rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    /** The cells in Markdown, to follow the row's name. */
    String cells() {
        return String.format(Locale.ROOT, "%-52s | %,6d | %-22s |", what, buses, result);
    }
}
