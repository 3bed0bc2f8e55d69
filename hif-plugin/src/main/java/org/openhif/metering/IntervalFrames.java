package org.openhif.metering;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Reporting;
import org.openhif.model.TimeFormat;

import java.math.BigDecimal;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Makes frames from readings that come at their meters' own times. A frame holds each meter's mean over one interval,
 * and as its spread what the reports leave uncertain of that mean. Intervals end at multiples of their length, so
 * quarter hours meet those of customers' meters. Memory does not grow with time.
 */
public final class IntervalFrames implements FrameSource {
    /** A frame waits for each meter's next report, but for no more than so many intervals. */
    private static final int MOST_AHEAD = 1000;
    /** In seconds: less than this is the rounding of a time. */
    private static final double ROUNDING = 1e-6;
    /** Angles turn, so they compare only over the same time, to within so many seconds. */
    private static final double ANGLE_SLACK = 2e-3;

    private final FrameSource source;
    private final List<Measurement> meters;
    private final double seconds;
    private final Consumer<String> warnings;
    private final List<MeterCourse> courses;
    /** By number, the intervals that are not yet complete. Number k ends at k times their length. */
    private final NavigableMap<Long, Sums> open = new TreeMap<>();
    private @Nullable Frame pending;
    private long number;
    private double wait;
    private double first = Double.NaN;
    private double last = Double.NEGATIVE_INFINITY;
    private boolean ended;

    /** For each meter the seconds that are covered, the integral over them, and its variance. */
    private record Sums(double[] covered, double[] integral, double[] variance) {
    }

    /** @param warnings told at the end what was assumed of the meters whose reporting is not stated */
    public IntervalFrames(FrameSource source, MeterPlan plan, double seconds, Consumer<String> warnings) {
        requireInterval(seconds);
        this.source = source;
        this.meters = plan.measurements();
        this.seconds = seconds;
        this.warnings = warnings;
        courses = meters.stream().map(MeterCourse::new).toList();
        courses.forEach(this::waitFor);
    }

    public static void requireInterval(double seconds) {
        if (!(seconds >= 1e-3 && seconds <= 1e8)) {
            throw new InputException("The interval of the frames must be from 0.001 to 1e8 seconds, got " + seconds);
        }
    }

    /** The longest scan or mean that a plan states, in seconds; 0 if it states none. */
    public static double slowest(MeterPlan plan) {
        return plan.measurements().stream().map(Measurement::reporting).mapToDouble(Reporting::pace).max()
                .orElse(0);
    }

    private void waitFor(MeterCourse course) {
        wait = Math.min(MOST_AHEAD * seconds, Math.max(wait, 1.5 * course.reporting().pace()));
    }

    @Override
    public @Nullable Frame next() {
        Frame start = Double.isNaN(first) ? begin() : null;
        while (!ended) {
            for (; pending != null && pending.time() <= number * seconds + wait; pending = source.next()) {
                take(pending);
            }
            if (pending == null && start(number) >= last - ROUNDING) {
                ended = true;
                Assumptions.of(meters, m -> courses.get(m).reporting(), m -> courses.get(m).repeats())
                        .forEach(warnings);
                return start; // a lone instant is a frame as it stands
            }
            Frame frame = complete();
            number++;
            if (frame != null) {
                return frame;
            }
            if (open.isEmpty() && pending != null) {
                number = Math.max(number, numberAt(pending.time() - wait));
            }
        }
        return null;
    }

    private @Nullable Frame begin() {
        Frame start = source.next();
        pending = start;
        first = start == null ? 0 : start.time() - IntStream.range(0, Math.min(meters.size(), start.values().length))
                .filter(meter -> !Double.isNaN(start.values()[meter]))
                .mapToDouble(meter -> meters.get(meter).reporting().meanSeconds()).max().orElse(0);
        number = numberAt(first);
        return start;
    }

    /** Of the interval that goes on from a time. */
    private long numberAt(double time) {
        return (long) Math.floor((time + ROUNDING) / seconds) + 1;
    }

    private double start(long interval) {
        return Math.max(first, (interval - 1) * seconds);
    }

    private void take(Frame frame) {
        double[] values = frame.values();
        if (values.length != meters.size() || !(frame.time() > last) || !(Math.abs(frame.time()) < 1e12)) {
            throw new InputException("Readings need rising times and a place for each of the " + meters.size()
                    + " meters, got " + values.length + " at " + timeFormat().text(frame.time()));
        }
        last = frame.time();
        for (int m = 0; m < values.length; m++) {
            if (!Double.isNaN(values[m]) || Frame.isInvalid(values[m])) {
                int meter = m;
                courses.get(m).report(last, values[m], stretch -> add(meter, stretch, Long.MAX_VALUE));
                waitFor(courses.get(m));
            }
        }
    }

    private void add(int meter, MeterCourse.Stretch stretch, long lastInterval) {
        for (long k = Math.max(number, numberAt(stretch.from())); k <= lastInterval && start(k) < stretch.to(); k++) {
            double start = Math.max(start(k), stretch.from());
            double end = Math.min(k * seconds, stretch.to());
            if (end - start > ROUNDING) {
                Sums sums = open.computeIfAbsent(k, key -> new Sums(new double[meters.size()],
                        new double[meters.size()], new double[meters.size()]));
                sums.covered[meter] += end - start;
                sums.integral[meter] += (end - start) * stretch.mean(start, end);
                sums.variance[meter] += (end - start) * (end - start) * stretch.variance(start, end);
            }
        }
    }

    /** The present interval's frame, which ends early with the readings; null if no meter covers any of it. */
    private @Nullable Frame complete() {
        double whole = BigDecimal.valueOf(seconds).multiply(BigDecimal.valueOf(number)).doubleValue();
        double end = pending == null ? Math.min(whole, last) : whole;
        IntStream.range(0, meters.size())
                .forEach(meter -> courses.get(meter).hold(end, stretch -> add(meter, stretch, number)));
        Sums sums = open.remove(number);
        if (sums == null) {
            return null;
        }
        double length = end - start(number);
        double[] values = new double[meters.size()];
        double[] spreads = new double[meters.size()];
        for (int m = 0; m < values.length; m++) {
            double covered = sums.covered[m];
            boolean angle = meters.get(m).type().isAngle();
            if (covered == 0 || angle && length - covered > ANGLE_SLACK) {
                values[m] = Double.NaN;
                continue;
            }
            double mean = sums.integral[m] / covered;
            values[m] = angle ? Math.IEEEremainder(mean, 360) : mean;
            spreads[m] = Math.sqrt(sums.variance[m] / (covered * covered)
                    + (angle ? 0 : Math.pow(1 - covered / length, 2) * courses.get(m).unknown(mean)));
        }
        return new Frame(end, values, spreads);
    }

    @Override
    public TimeFormat timeFormat() {
        return source.timeFormat();
    }

    @Override
    public void stop() {
        source.stop();
    }

    @Override
    public void close() {
        source.close();
    }
}
