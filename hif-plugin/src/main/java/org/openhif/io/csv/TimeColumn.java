package org.openhif.io.csv;

import java.time.DateTimeException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openhif.model.TimeFormat;

/** The time of each row: a number, a date with a time, or a date column beside a time column. */
final class TimeColumn {
    private static final List<String> NAMES = List.of("time", "timestamp", "datetime", "timeutc", "timestamputc",
            "times", "seconds", "t", "utc", "localtime", "timestamplocal", "eventtime", "readtime", "readingtime",
            "intervalend", "endtime", "date");
    private static final Set<String> SUMMARIES = Set.of("total", "totals", "grandtotal", "subtotal", "sum", "average",
            "mean", "min", "minimum", "max", "maximum", "count");
    private static final Map<String, Integer> TICKS = Map.of("", 1, "s", 1, "sec", 1, "seconds", 1, "utc", 1,
            "ms", 1000, "us", 1_000_000, "\u03bcs", 1_000_000, "ns", 1_000_000_000);
    /** In seconds since 1970 this is the year 5138; in milliseconds it is 1973. */
    private static final double MAX_SECONDS = 1e11;
    /** Between the rows of a slow export. */
    private static final List<Integer> USUAL_MINUTES = List.of(2, 5, 10, 15, 20, 30, 60);
    private static final int MOST_DATES = 50_000;

    private final CsvReader csv;
    private final int column;
    private final int dateColumn;
    private final Times times = new Times();
    /** Where each meter's rows repeat the dates of the others, those are parsed once. */
    private final Map<String, Double> dates = new HashMap<>();
    private boolean restarted;
    private String unit;
    private String lastText = "";
    private double last = Double.NaN;

    /** For a header in which {@link #find} finds a column. */
    TimeColumn(CsvReader csv, Header header) {
        this.csv = csv;
        this.column = find(header);
        int date = header.find("date");
        this.dateColumn = date == column ? -1 : date;
        this.unit = header.unit(column);
    }

    static int find(Header header) {
        return header.find(NAMES);
    }

    int column() {
        return column;
    }

    boolean covers(int other) {
        return other == column || other == dateColumn;
    }

    void setUnit(String other) {
        unit = other.isEmpty() ? unit : other;
    }

    /** The time of the current row as it is written. */
    String text() {
        String time = csv.text(column);
        boolean timeOfDay = time.indexOf(':') == 1 || time.indexOf(':') == 2;
        return dateColumn >= 0 && timeOfDay ? csv.text(dateColumn) + " " + time : time;
    }

    /** Whether the current row is a spreadsheet's summary of those above it. */
    boolean isSummary() {
        String text = csv.text(column);
        return !text.isEmpty() && Character.isLetter(text.charAt(0)) && SUMMARIES.contains(Names.key(text));
    }

    /** The time of the current row in seconds; but for a live table, refused if it is before the last. */
    double read(Numbers numbers, String advice) {
        String text = text();
        if (text.isEmpty()) {
            throw csv.error(column, "the time is missing");
        }
        if (!text.equals(lastText)) {
            Double known = dates.get(text);
            boolean isNumber = known == null && Numbers.isNumber(text);
            double time = known != null ? known : isNumber ? seconds(numbers.get(column)) : calendar(text);
            if (restarted && !isNumber && dates.size() < MOST_DATES) {
                dates.putIfAbsent(text, time);
            }
            if (time < last && csv.live() == null) {
                throw csv.error("time runs backwards, from " + Names.quote(lastText) + " to " + Names.quote(text)
                        + advice);
            }
            if (unit.isEmpty() && isNumber && looksLikeDays(time)) {
                throw csv.error(column, "these look like a spreadsheet's day numbers; format the column as a date "
                        + "and time, or head it 'time [s]' if they are seconds");
            }
            last = time;
            lastText = text;
        }
        return last;
    }

    /** Lets the next time be any, as that of another meter's first row. */
    void restart() {
        restarted = true;
        last = Double.NaN;
        lastText = "";
    }

    /** How the current row writes its time. */
    TimeFormat format() {
        if (Numbers.isNumber(text())) {
            return TimeFormat.SECONDS;
        }
        try {
            return times.parse(text()).isPresent() ? times.format() : TimeFormat.UTC;
        } catch (DateTimeException e) {
            return TimeFormat.UTC; // reading the time says what is wrong with it
        }
    }

    /** Spreadsheets count days from 1900. Read as seconds, those of this century come at rates that no meter has. */
    private boolean looksLikeDays(double time) {
        double step = time - last;
        return time > 36_526 && time < 73_051 && step > 0 && (step < 0.9e-3
                || USUAL_MINUTES.stream().anyMatch(minutes -> Math.abs(step * 1440 - minutes) < 0.02));
    }

    private double seconds(double count) {
        Integer ticks = TICKS.get(Names.key(unit));
        if (ticks == null) {
            throw csv.error(column, "the unit of time must be s, ms, us or ns, not " + Names.quote(unit));
        }
        long divisor = ticks;
        while (count / divisor >= MAX_SECONDS && divisor < 1_000_000_000) {
            divisor *= 1000;
        }
        return count / divisor;
    }

    private double calendar(String text) {
        try {
            return times.parse(text).orElseThrow(
                    () -> new DateTimeException("write seconds, or a time like 2026-03-04T10:15:30.020Z"));
        } catch (DateTimeException e) {
            throw csv.error(column, Names.quote(text) + " cannot be read as a time: " + e.getMessage());
        }
    }
}
