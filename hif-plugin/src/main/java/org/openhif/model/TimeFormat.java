package org.openhif.model;

import org.jspecify.annotations.Nullable;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * How a source writes its times, so that results can give them in the same way.
 *
 * @param offset that of the source's first time; null if it has none, which counts as UTC
 */
public record TimeFormat(Kind kind, @Nullable ZoneOffset offset) {
    public static final TimeFormat SECONDS = new TimeFormat(Kind.SECONDS, null);
    /** For a source that has no spelling of its own, such as a PMU. */
    public static final TimeFormat UTC = new TimeFormat(Kind.DATE, ZoneOffset.UTC);
    /** So many seconds after 1970 are in 1973. A smaller time counts from an origin of its own. */
    private static final double FIRST_DATE = 1e8;
    /** The year 10000. */
    private static final double LAST_DATE = 253_402_300_800.0;
    private static final double DAY = 86_400;

    /** A number, a time without a date, or a date and time. */
    public enum Kind { SECONDS, TIME_OF_DAY, DATE }

    /** Whether a time in seconds is taken to count from 1970. */
    public static boolean isDate(double seconds) {
        return seconds >= FIRST_DATE && seconds < LAST_DATE;
    }

    /** The date and time, or the time of day, in ISO 8601 and to the microsecond; empty for a mere count of seconds. */
    public Optional<String> iso(double seconds) {
        boolean timeOfDay = kind == Kind.TIME_OF_DAY && Math.abs(seconds) < 2 * DAY;
        if (!timeOfDay && !isDate(seconds)) {
            return Optional.empty();
        }
        ZoneOffset zone = offset == null ? ZoneOffset.UTC : offset;
        String local = Instant.EPOCH.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS)
                .plusSeconds(zone.getTotalSeconds()).toString().replace("Z", "");
        return Optional.of((timeOfDay ? local.substring(local.indexOf('T') + 1) : local)
                + (offset == null && kind != Kind.SECONDS ? "" : zone));
    }

    /** A time in a sentence: in ISO 8601, or as in "15.35 s". */
    public String text(double seconds) {
        return iso(seconds).orElseGet(() -> (Double.isFinite(seconds) ? BigDecimal.valueOf(seconds)
                .setScale(4, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString() : seconds) + " s");
    }

    /** A time in a table: a number where the source has numbers, else text in ISO 8601. */
    public Object cell(double seconds) {
        return kind == Kind.SECONDS ? seconds : iso(seconds).<Object>map(text -> text).orElse(seconds);
    }

    /**
     * Whether a time in this format and one in another can be compared. Both must count from the same origin, and a
     * time without an offset may be local where the other has one.
     */
    public boolean sharesClock(double seconds, TimeFormat other, double otherSeconds) {
        return isDate(seconds) == isDate(otherSeconds)
                && (kind == Kind.TIME_OF_DAY) == (other.kind == Kind.TIME_OF_DAY)
                && !mayBeLocalBeside(other) && !other.mayBeLocalBeside(this);
    }

    private boolean mayBeLocalBeside(TimeFormat other) {
        return kind != Kind.SECONDS && offset == null && other.offset != null && !other.offset.equals(ZoneOffset.UTC);
    }
}
