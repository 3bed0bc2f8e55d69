package org.openhif.io.c37118;

import org.openhif.io.csv.CsvLine;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A measurements file with a row for each magnitude, angle and analog value, for the user to complete. */
public final class MeasurementsDraft {
    private static final List<String> HEADER = List.of("id", "element", "side", "phase", "type", "std_dev",
            "std_dev_percent", "unit", "reversed", "channel", "note");
    /** Usual for a PMU's noise; the user knows better. */
    private static final double PERCENT = 0.1;
    private static final double DEGREES = 0.05;
    private static final double AMPERES = 0.05;
    /** The neutral displacement is near zero, where a percentage of it means nothing. */
    private static final double NEUTRAL_KILOVOLTS = 0.005;
    private static final String NEUTRAL = "N";
    /** A name that ends in a phase, such as VA, IBPM, "Line 4 V_C" or UL2. */
    private static final Pattern PHASE = Pattern.compile(
            "(?:^|[^A-Z])[VUIPQ][ _]?(AB|BC|CA|[ABC]|L[123])(?:N|G|PM)?$");
    private static final String UNKNOWN = "?";

    private MeasurementsDraft() {
    }

    public static String of(List<Survey.Listing> listings) {
        StringBuilder text = new StringBuilder(CsvLine.of(HEADER));
        for (Survey.Listing listing : listings) {
            Object kilovolts = phase(listing.channel()).equals(NEUTRAL) ? NEUTRAL_KILOVOLTS : "";
            switch (listing.channel().kind()) {
                case VOLTAGE -> text.append(row(listing, "V", kilovolts, PERCENT, "V"))
                        .append(row(listing, "VA", DEGREES, "", "degrees"));
                case CURRENT -> text.append(row(listing, "I", AMPERES, PERCENT, "A"))
                        .append(row(listing, "IA", DEGREES, "", "degrees"));
                case ANALOG -> text.append(row(listing, UNKNOWN, "", "", ""));
            }
        }
        return text.toString();
    }

    private static String row(Survey.Listing listing, String type, Object stdDev, Object percent, String unit) {
        boolean angle = unit.equals("degrees");
        double value = angle ? listing.angle() : listing.value();
        String note = Double.isNaN(value) ? "no reading" : String.format(Locale.ROOT, "read %.6g %s", value, unit);
        return CsvLine.of(List.of(listing.name() + (angle ? " angle" : ""), "", "", phase(listing.channel()), type,
                stdDev, percent, "", "", listing.name(), note.strip()));
    }

    /** An empty phase means all three, so one that is not known gets a mark that reading refuses. */
    private static String phase(Channel channel) {
        Matcher named = PHASE.matcher(channel.name().toUpperCase(Locale.ROOT));
        return switch (channel.component()) {
            case 1 -> "";
            case 4, 5, 6 -> Phase.ALL.get(channel.component() - 4).name();
            case 0 -> NEUTRAL;
            case 2 -> UNKNOWN;
            default -> named.find() ? named.group(1) : ResidualChannels.isNamedSo(channel) ? NEUTRAL : UNKNOWN;
        };
    }
}
