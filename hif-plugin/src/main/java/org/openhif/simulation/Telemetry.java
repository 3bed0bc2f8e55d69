package org.openhif.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.openhif.grid.Grid;
import org.openhif.metering.Meter;
import org.openhif.model.Measurement;
import org.openhif.model.Origin;
import org.openhif.model.Reporting;
import org.openhif.model.Scenario;

/**
 * Passes on what the meters read as they would report it: at their scans, by exception, or as means. The meters at one
 * bus are one unit, whose scans begin at a moment of its own. Means end at multiples of their length. Each
 * of these times goes to the nearest frame.
 */
final class Telemetry {
    /** A meter with a deadband reports at least once in so many seconds. */
    private static final double HEARTBEAT = 60;
    /** In seconds; frames are at least a thousand times further apart. */
    private static final double ROUNDING = 1e-6;

    private final List<Channel> channels = new ArrayList<>();
    private final double frameSeconds;
    private final boolean repeats;

    Telemetry(Grid grid, List<Meter> meters, Scenario scenario) {
        frameSeconds = 1 / scenario.frameRate();
        repeats = scenario.conditions().repeatValues();
        for (int m = 0; m < meters.size(); m++) {
            Meter meter = meters.get(m);
            if (meter.measurement().reporting().isStated() && meter.measurement().origin() == Origin.METER) {
                String unit = meter.bus() < 0 ? "" : grid.buses().get(meter.bus()).id();
                channels.add(new Channel(m, meter.measurement(),
                        new SplittableRandom(scenario.seed() ^ (long) unit.hashCode() << Integer.SIZE).nextDouble()));
            }
        }
    }

    /** Puts each meter's report in the place of its reading, and NaN where it has none at this time. */
    double[] report(double time, double[] values) {
        for (Channel channel : channels) {
            double report = channel.report(time, values[channel.meter]);
            values[channel.meter] = Double.isNaN(report) && repeats ? channel.reported : report;
        }
        return values;
    }

    private final class Channel {
        private final int meter;
        private final Reporting reporting;
        private final boolean angle;
        private final double period;
        private double due;
        private double reported = Double.NaN;
        private double reportedAt = Double.NEGATIVE_INFINITY;
        /** The reading of the frame before, counted on beyond a turn for an angle, and its integral since time 0. */
        private double previous = Double.NaN;
        private double integral;
        /** The integral at the start of each mean that is under way, and the time at which the next one starts. */
        private final Deque<Start> starts = new ArrayDeque<>(1);
        private double nextStart;
        private double lostAt = Double.NEGATIVE_INFINITY;

        /** @param offset the time of its first scan, as a share of that between its scans */
        Channel(int meter, Measurement measurement, double offset) {
            this.meter = meter;
            reporting = measurement.reporting();
            angle = measurement.type().isAngle();
            double mean = reporting.meanSeconds();
            period = Math.max(frameSeconds, reporting.scanSeconds() > 0 ? reporting.scanSeconds() : mean);
            double span = Math.max(frameSeconds, mean);
            due = mean > 0 ? Math.ceil(span / period - ROUNDING) * period
                    : Math.floor(offset * period / frameSeconds) * frameSeconds;
            nextStart = due - span;
        }

        double report(double time, double reading) {
            if (reporting.meanSeconds() > 0) {
                integrate(time, reading);
            }
            if (time < due - frameSeconds / 2) {
                return Double.NaN;
            }
            due += period;
            double value = reporting.meanSeconds() > 0 ? mean(time) : reading;
            if (Double.isNaN(value) || reporting.deadbandPercent() > 0 && time - reportedAt < HEARTBEAT - ROUNDING
                    && Math.abs(value - reported) <= reporting.deadbandPercent() / 100 * Math.abs(reported)) {
                return Double.NaN;
            }
            reported = value;
            reportedAt = time;
            return value;
        }

        /** By the trapezoidal rule. */
        private void integrate(double time, double reading) {
            double value = angle && !Double.isNaN(previous) ? previous + Math.IEEEremainder(reading - previous, 360)
                    : reading;
            if (Double.isNaN(previous + value)) {
                lostAt = time;
            } else {
                integral += (previous + value) / 2 * frameSeconds;
            }
            previous = value;
            if (time >= nextStart - frameSeconds / 2) {
                starts.add(new Start(time, integral));
                nextStart += period;
            }
        }

        /** NaN if the meter dropped out within it. */
        private double mean(double time) {
            Start start = starts.remove();
            double mean = lostAt > start.time() ? Double.NaN : (integral - start.integral()) / (time - start.time());
            return angle ? Math.IEEEremainder(mean, 360) : mean;
        }
    }

    private record Start(double time, double integral) {
    }
}
