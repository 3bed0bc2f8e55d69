package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.TimeFormat;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Dates and times of day in their usual spellings, as seconds. Without an offset they are in UTC. */
final class Times {
    private static final String DATE = "(?<a>\\d{1,4})[-/. ](?<b>\\d{1,2}|[a-z]{3,9})[-/. ](?<c>\\d{1,4})"
            + "|(?<month>[a-z]{3,9})\\.? (?<day>\\d{1,2}),? (?<year>\\d{4})";
    private static final String CLOCK = "(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d)(?:[.,](?<f>\\d{1,12}))?)?"
            + " ?(?<half>[ap]m)? ?(?<utc>z|utc|gmt)? ?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?";
    private static final Pattern TIME = Pattern.compile("(?=.)(?:" + DATE + ")?(?:(?:^|t|_|,? +)" + CLOCK + ")?");
    private static final Pattern COMPACT = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)[t_ ](\\d\\d)(\\d\\d)(\\d\\d)");
    private static final Pattern MINUTES = Pattern.compile("\\d\\d:\\d\\d[.,]\\d+");
    private static final List<String> MONTHS = List.of("january", "february", "march", "april", "may", "june", "july",
            "august", "september", "october", "november", "december");

    /** Whether dates such as 03/04/2026 begin with the day; null until one like 13/04/2026 has shown it. */
    private @Nullable Boolean dayFirst;
    private TimeFormat format = TimeFormat.SECONDS;

    /** That of the last time that was parsed. */
    TimeFormat format() {
        return format;
    }

    /**
     * Seconds since 1970, or since midnight for a time without a date; empty if the text has no such form.
     *
     * @throws DateTimeException if it has the form, but is impossible or ambiguous
     */
    OptionalDouble parse(String text) {
        String cell = COMPACT.matcher(Names.fold(text)).replaceFirst("$1-$2-$3t$4:$5:$6");
        Matcher time = TIME.matcher(MINUTES.matcher(cell).matches() ? "0:" + cell : cell);
        if (!time.matches()) {
            return OptionalDouble.empty();
        }
        format = new TimeFormat(time.group("a") == null && time.group("month") == null ? TimeFormat.Kind.TIME_OF_DAY
                : TimeFormat.Kind.DATE, time.group("offset") != null ? ZoneOffset.of(time.group("offset"))
                : time.group("utc") != null ? ZoneOffset.UTC : null);
        long seconds = date(time).toEpochDay() * 86_400 + (time.group("h") == null ? 0 : clock(time));
        return OptionalDouble.of(seconds + (time.group("f") == null ? 0 : Double.parseDouble("." + time.group("f"))));
    }

    private static int clock(Matcher time) {
        int hour = number(time, "h");
        if (time.group("half") != null && hour <= 12) {
            hour = hour % 12 + (time.group("half").equals("pm") ? 12 : 0);
        }
        int offset = time.group("offset") == null ? 0 : ZoneOffset.of(time.group("offset")).getTotalSeconds();
        return LocalTime.of(hour, number(time, "m"), number(time, "s")).toSecondOfDay() - offset;
    }

    private LocalDate date(Matcher time) {
        if (time.group("month") != null) {
            return LocalDate.of(number(time, "year"), month(time.group("month")), number(time, "day"));
        }
        if (time.group("a") == null) {
            return LocalDate.EPOCH;
        }
        int first = number(time, "a");
        int middle = month(time.group("b"));
        int last = number(time, "c");
        if (time.group("a").length() == 4) {
            return LocalDate.of(first, middle, last);
        }
        boolean dayLeads = Character.isLetter(time.group("b").charAt(0)) || time.group().charAt(time.end("a")) == '.';
        if (time.group("c").length() != 4 && !(dayLeads && time.group("c").length() == 2)) {
            throw new DateTimeException("its year is ambiguous; write dates as year-month-day");
        }
        int year = last < 100 ? 2000 + last : last;
        return dayLeads || isDayFirst(first, middle) ? LocalDate.of(year, middle, first)
                : LocalDate.of(year, first, middle);
    }

    private boolean isDayFirst(int first, int second) {
        if (dayFirst == null && Math.max(first, second) > 12) {
            dayFirst = first > 12;
        }
        if (dayFirst == null && first != second) {
            throw new DateTimeException("day and month are ambiguous; write dates as year-month-day");
        }
        return dayFirst == null || dayFirst;
    }

    private static int month(String text) {
        return Character.isDigit(text.charAt(0)) ? Integer.parseInt(text)
                : 1 + IntStream.range(0, 12).filter(month -> MONTHS.get(month).startsWith(text)).findFirst()
                        .orElseThrow(() -> new DateTimeException("the month has no English name"));
    }

    private static int number(Matcher time, String group) {
        return time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
    }
}
