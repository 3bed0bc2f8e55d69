package org.openhif.metering;

import org.openhif.model.Measurement;
import org.openhif.model.Reporting;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Says how the meters were taken to report where their plan does not state it. */
final class Assumptions {
    private static final int NAMED = 3;

    private Assumptions() {
    }

    /** A sentence for the meters that scan, and one for those that report by exception. */
    static List<String> of(List<Measurement> meters, List<MeterCourse> courses) {
        Map<String, List<Integer>> groups = IntStream.range(0, meters.size()).boxed()
                .filter(m -> !meters.get(m).reporting().isStated() && courses.get(m).reporting().isStated())
                .collect(Collectors.groupingBy(m -> habit(courses.get(m)), TreeMap::new, Collectors.toList()));
        return groups.entrySet().stream().map(group -> {
            List<Integer> members = group.getValue();
            List<Reporting> seen = members.stream().map(m -> courses.get(m).reporting()).toList();
            return "Assumed from the readings of " + members.stream().limit(NAMED)
                    .map(m -> "'" + meters.get(m).id() + "'").collect(Collectors.joining(", "))
                    + (members.size() > NAMED ? " and " + (members.size() - NAMED) + " more: " : ": ")
                    + group.getKey().replace("{scan}", range(seen, Reporting::scanSeconds))
                            .replace("{band}", range(seen, Reporting::deadbandPercent))
                    + ". If that is wrong, or they are means, state scan_seconds, deadband_percent or mean_seconds";
        }).toList();
    }

    private static String habit(MeterCourse course) {
        return course.reporting().deadbandPercent() > 0 ? "reports by exception, with a deadband of about {band} %"
                : "a scan every {scan} s" + (course.repeats() ? ", with values repeated between scans" : "");
    }

    private static String range(List<Reporting> seen, ToDoubleFunction<Reporting> figure) {
        DoubleSummaryStatistics all = seen.stream().mapToDouble(figure).summaryStatistics();
        return DoubleStream.of(all.getMin(), all.getMax())
                .mapToObj(value -> BigDecimal.valueOf(value).round(new MathContext(2)).stripTrailingZeros()
                        .toPlainString()).distinct().collect(Collectors.joining(" to "));
    }
}
