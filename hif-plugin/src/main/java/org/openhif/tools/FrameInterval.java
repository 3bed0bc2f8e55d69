package org.openhif.tools;

import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.metering.IntervalFrames;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The option by which a command that works on single frames takes readings that come at their meters' own times. */
final class FrameInterval {
    static final Option OPTION = CommonOptions.valued("frame-interval", "SECONDS",
            "make a frame of each meter's mean over so many seconds; 0 takes the frames as they are (default: the "
                    + "longest scan_seconds or mean_seconds of the meters, else 0)");
    /** So many frames show whether the meters report together. */
    private static final int FRAMES_SEEN = 20;

    private FrameInterval() {
    }

    /** As {@link #seconds}, and says so where the user has not chosen it. */
    static double of(Arguments arguments, MeterPlan plan) throws ParseException {
        double seconds = seconds(arguments, plan);
        if (!arguments.has(OPTION) && seconds > 0) {
            arguments.warn("Each frame is a mean over " + Words.duration(seconds)
                    + ", the pace of the slowest meter; --frame-interval sets another");
        }
        return seconds;
    }

    /** 0 for the frames as they are. */
    static double seconds(Arguments arguments, MeterPlan plan) throws ParseException {
        arguments.set(OPTION, seconds -> {
            if (seconds != 0) {
                IntervalFrames.requireInterval(seconds);
            }
        });
        return arguments.number(OPTION)
                .orElse(arguments.has(CommonOptions.FRAMES_FILE) ? IntervalFrames.slowest(plan) : 0);
    }

    /** Looks at the first frames as they are, and names the option if they take turns with their meters. */
    static Consumer<Frame> advice(Arguments arguments) {
        BitSet heard = new BitSet();
        IntSummaryStatistics present = new IntSummaryStatistics();
        return frame -> {
            if (present.getCount() < FRAMES_SEEN && !arguments.has(OPTION)) {
                int[] meters = IntStream.range(0, frame.values().length)
                        .filter(meter -> !Double.isNaN(frame.values()[meter])).toArray();
                Arrays.stream(meters).forEach(heard::set);
                present.accept(meters.length);
                if (present.getCount() == FRAMES_SEEN && present.getAverage() < 0.75 * heard.cardinality()) {
                    arguments.warn("The meters seem to report at their own times, so each frame has only some of "
                            + "them; --frame-interval puts their readings together");
                }
            }
        };
    }
}
