package org.openhif.metering;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.openhif.model.Measurement;
import org.openhif.model.Reporting;

/** Says how the meters were taken to report where their plan does not state it. */
public final class Assumptions {
    private static final int NAMED = 3;

    private Assumptions() {
    }

    /**
     * A sentence for each way of reporting.
     *
     * @param assumed by meter; unstated where nothing was assumed
     * @param repeats whether a meter's values come again between its scans
     */
    public static List<String> of(List<Measurement> meters, IntFunction<Reporting> assumed, IntPredicate repeats) {
        Map<String, List<Integer>> groups = IntStream.range(0, meters.size()).boxed()
                .filter(m -> !meters.get(m).reporting().isStated() && assumed.apply(m).isStated())
                .collect(Collectors.groupingBy(m -> habit(assumed.apply(m), repeats.test(m)), TreeMap::new,
                        Collectors.toList()));
        return groups.entrySet().stream().map(group -> {
            List<Integer> members = group.getValue();
            List<Reporting> seen = members.stream().map(assumed::apply).toList();
            return "Assumed from the readings of " + members.stream().limit(NAMED)
                    .map(m -> "'" + meters.get(m).id() + "'").collect(Collectors.joining(", "))
                    + (members.size() > NAMED ? " and " + (members.size() - NAMED) + " more: " : ": ")
                    + group.getKey().replace("{scan}", range(seen, Reporting::scanSeconds))
                            .replace("{band}", range(seen, Reporting::deadbandPercent))
                    + ". If that is wrong" + (seen.getFirst().meanSeconds() > 0 ? "" : ", or they are means")
                    + ", state scan_seconds, deadband_percent or mean_seconds";
        }).toList();
    }

    private static String habit(Reporting reporting, boolean repeats) {
        return reporting.deadbandPercent() > 0 ? "reports by exception, with a deadband of about {band} %"
                : (reporting.meanSeconds() > 0 ? "a mean over {scan} s" : "a scan every {scan} s")
                        + (repeats ? ", with values repeated between scans" : "");
    }

    private static String range(List<Reporting> seen, ToDoubleFunction<Reporting> figure) {
        DoubleSummaryStatistics all = seen.stream().mapToDouble(figure).summaryStatistics();
        return DoubleStream.of(all.getMin(), all.getMax())
                .mapToObj(value -> BigDecimal.valueOf(value).round(new MathContext(2)).stripTrailingZeros()
                        .toPlainString()).distinct().collect(Collectors.joining(" to "));
    }
}
