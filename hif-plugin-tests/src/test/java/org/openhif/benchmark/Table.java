package org.openhif.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The figures of one run, with a column for each workload. */
final class Table {
    /** The value of a figure that lacked its input. The ratios that need it inherit it. */
    static final double SKIPPED = Double.NaN;
    /** The time until something that did not happen. */
    static final double NEVER = Double.POSITIVE_INFINITY;
    private static final String BUSES_321 = "10";

    private final Map<String, Map<Figure, Double>> columns = new LinkedHashMap<>();

    void add(String workload, Map<Figure, Double> figures) {
        columns.computeIfAbsent(workload, key -> new EnumMap<>(Figure.class)).putAll(figures);
    }

    Double measured(Figure figure, String workload) {
        return columns.getOrDefault(workload, Map.of()).get(figure);
    }

    Double ratio(Figure numerator, Figure denominator, String workload) {
        return divide(measured(numerator, workload), measured(denominator, workload));
    }

    /** A cost for each unit of size, as a multiple of that at 321 buses. */
    Double against321(Figure cost, Figure size, String workload) {
        return divide(ratio(cost, size, workload), ratio(cost, size, BUSES_321));
    }

    private static Double divide(Double numerator, Double denominator) {
        return numerator == null || denominator == null ? null : numerator / denominator;
    }

    /** Real feeders come first, then the synthetic ones by size. Empty lines are left out. */
    String markdown() {
        List<String> workloads = columns.keySet().stream()
                .sorted(Comparator.comparingInt(name -> name.matches("\\d+") ? Integer.parseInt(name) : 0)).toList();
        StringBuilder text = new StringBuilder(line("", workloads.stream().map(Workload::title), "Target"));
        text.append("|---").append("|---:".repeat(workloads.size())).append("|---|\n");
        for (Figure figure : Figure.values()) {
            if (workloads.stream().anyMatch(workload -> figure.in(this, workload) != null)) {
                text.append(line(figure.title(),
                        workloads.stream().map(workload -> cell(figure.in(this, workload))), figure.target()));
            }
        }
        return text.toString();
    }

    private static String line(String title, Stream<String> cells, String target) {
        return "| " + title + " | " + cells.collect(Collectors.joining(" | ")) + " | " + target + " |\n";
    }

    /** Three digits, or all before the point. */
    static String cell(Double value) {
        if (value == null) {
            return "";
        } else if (!Double.isFinite(value)) {
            return value == NEVER ? "never" : "skipped";
        }
        return Math.abs(value) >= 1000 ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
    }
}
