package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.TimeFormat;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** The frames of several files in order of time, with one frame of each in memory. Those of one time become one. */
final class MergedFrames implements FrameSource {
    private final List<String> names;
    private final List<FrameSource> sources;
    private final MeterPlan plan;
    private final double[] blank;
    private final Queue<Head> heads = new PriorityQueue<>(
            Comparator.comparingDouble((Head head) -> head.frame().time()).thenComparingInt(Head::file));
    /** The files whose next frame is yet to be read. That waits until it is needed, as a pipe may block. */
    private final BitSet due = new BitSet();
    private boolean compared;

    private record Head(int file, Frame frame) {
    }

    MergedFrames(List<String> names, List<FrameSource> sources, MeasurementsFile meters) {
        this.names = names;
        this.sources = sources;
        this.plan = meters.plan();
        this.blank = meters.blankValues();
        due.set(0, sources.size());
    }

    @Override
    public @Nullable Frame next() {
        for (int file = due.nextSetBit(0); file >= 0; file = due.nextSetBit(file + 1)) {
            Frame frame = sources.get(file).next();
            due.clear(file);
            if (frame != null) {
                heads.add(new Head(file, frame));
            }
        }
        if (!compared) {
            compared = true;
            heads.forEach(one -> heads.forEach(other -> requireOneClock(one, other)));
        }
        Head first = heads.poll();
        if (first == null) {
            return null;
        }
        due.set(first.file());
        while (!heads.isEmpty() && heads.element().frame().time() == first.frame().time()) {
            Head other = heads.remove();
            due.set(other.file());
            add(other, first.frame().values());
        }
        return first.frame();
    }

    private void requireOneClock(Head one, Head other) {
        if (!format(one).sharesClock(one.frame().time(), format(other), other.frame().time())) {
            throw new InputException(names.get(one.file()) + " begins at " + time(one) + " and "
                    + names.get(other.file()) + " at " + time(other) + "; write the times of both in the same way");
        }
    }

    private void add(Head other, double[] values) {
        for (int meter = 0; meter < values.length; meter++) {
            double value = other.frame().values()[meter];
            if (isBlank(meter, values[meter])) {
                values[meter] = value;
            } else if (!isBlank(meter, value) && Double.compare(value, values[meter]) != 0) {
                throw new InputException(names.get(other.file()) + ": "
                        + Names.quote(plan.measurements().get(meter).id()) + " has a different reading at "
                        + time(other) + " in another frames file");
            }
        }
    }

    private boolean isBlank(int meter, double value) {
        return Double.compare(value, blank[meter]) == 0 && !Frame.isInvalid(value);
    }

    private TimeFormat format(Head head) {
        return sources.get(head.file()).timeFormat();
    }

    private String time(Head head) {
        return format(head).text(head.frame().time());
    }

    @Override
    public TimeFormat timeFormat() {
        return sources.getFirst().timeFormat();
    }

    @Override
    public void stop() {
        sources.forEach(FrameSource::stop);
    }

    @Override
    public void close() {
        sources.forEach(FrameSource::close);
    }
}
