package org.openhif.estimation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** Parts of the sentences in results. */
public final class Sentences {
    private static final int NAMED = 5;

    private Sentences() {
    }

    /** "A, B and C"; of a long list the first few and the number of the others. */
    public static String list(List<?> items) {
        return join(items, " and ");
    }

    /** "A, B or C". */
    public static String choice(List<?> items) {
        return join(items, " or ");
    }

    private static String join(List<?> items, String last) {
        List<String> words = new ArrayList<>(items.stream().limit(NAMED).map(Object::toString).toList());
        if (items.size() > NAMED) {
            words.set(NAMED - 1, items.size() - NAMED + 1 + " more");
        }
        return words.size() < 2 ? String.join("", words)
                : String.join(", ", words.subList(0, words.size() - 1)) + last + words.getLast();
    }

    /** "1 place", "2 places". */
    public static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** "800 ohm", "12.5 kohm". */
    public static String ohms(double resistance) {
        return resistance < 1000 ? number(resistance) + " ohm" : number(resistance / 1000) + " kohm";
    }

    /** A number to three digits, the same in every locale. */
    public static String number(double value) {
        return Double.isFinite(value) ? BigDecimal.valueOf(value).round(new MathContext(3))
                .stripTrailingZeros().toPlainString() : String.valueOf(value);
    }
}
