package org.openhif.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One axis of a chart, with round ticks. */
record Axis(String title, double low, double high, boolean logarithmic, List<Double> ticks) {
    /** From one value to another exactly. */
    static Axis between(String title, double low, double high, int intervals) {
        double top = high > low ? high : low + 1;
        double step = step(top - low, intervals);
        List<Double> ticks = new ArrayList<>();
        for (long k = (long) Math.ceil(low / step - 1e-9); k * step <= top + 1e-9 * step; k++) {
            ticks.add(k * step);
        }
        return new Axis(title, low, top, false, ticks);
    }

    /** Between the round values that enclose these. */
    static Axis around(String title, DoubleStream values, int intervals) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) {
            return between(title, 0, 1, intervals);
        }
        double step = step(Math.max(range.getMax() - range.getMin(), 1e-3), intervals);
        double low = Math.floor(range.getMin() / step) * step;
        long steps = Math.max(1, (long) Math.ceil((range.getMax() - low) / step));
        return new Axis(title, low, low + steps * step, false,
                IntStream.rangeClosed(0, (int) steps).mapToObj(k -> low + k * step).toList());
    }

    /** Over positive values, with ticks at 1, 2 and 5 where few decades leave room for them. */
    static Axis logarithmic(String title, double low, double high, int intervals) {
        double decades = Math.log10(high / low);
        int stride = (int) Math.ceil(Math.max(1, decades / intervals));
        int[] multiples = 3 * decades <= intervals ? new int[] {1, 2, 5} : new int[] {1};
        List<Double> ticks = new ArrayList<>();
        for (int power = (int) Math.floor(Math.log10(low)); Math.pow(10, power) <= high; power += stride) {
            for (int multiple : multiples) {
                double tick = multiple * Math.pow(10, power);
                if (tick >= low && tick <= high) {
                    ticks.add(tick);
                }
            }
        }
        return new Axis(title, low, high, true, ticks);
    }

    /** The smallest of 1, 2 or 5 times a power of ten that cuts a span into at most so many intervals. */
    static double step(double span, int intervals) {
        double decade = Math.pow(10, Math.floor(Math.log10(span / intervals)));
        return decade * IntStream.of(1, 2, 5).filter(m -> m * decade * intervals >= span).findFirst().orElse(10);
    }

    /** Where a value lies, from 0 to 1; one beyond the axis lies at its end. */
    double share(double value) {
        double within = Math.clamp(value, low, high);
        return logarithmic ? Math.log(within / low) / Math.log(high / low) : (within - low) / (high - low);
    }

    String label(double tick) {
        return logarithmic ? Words.number(tick) : Words.number(Math.abs(tick) < 1e-9 * (high - low) ? 0 : tick, 9);
    }
}
