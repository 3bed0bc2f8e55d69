package org.openhif.report;

import org.jspecify.annotations.Nullable;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A series of any length in bounded memory: the lowest and the highest value of each slot of time, so that one frame's
 * peak still shows among millions. When the slots run out, they merge in pairs.
 */
final class Envelope {
    private static final int SLOTS = 1024;
    /** A pause of this many usual steps breaks the line. */
    private static final double GAP = 5;

    private final @Nullable Slot[] slots = new Slot[SLOTS];
    private double start = Double.NaN;
    private double width = 1e-3;

    private record Slot(Point low, Point high) {
        Slot with(@Nullable Slot other) {
            return other == null ? this : new Slot(other.low.y() < low.y() ? other.low : low,
                    other.high.y() > high.y() ? other.high : high);
        }
    }

    /** Times must not fall. A value that is not a number leaves a gap. */
    void add(double time, double value) {
        if (!Double.isFinite(value) || !Double.isFinite(time)) {
            return;
        }
        if (Double.isNaN(start)) {
            start = time;
        }
        while (time - start >= SLOTS * width) {
            halve();
        }
        int index = (int) Math.max(0, (time - start) / width);
        Point point = new Point(time, value);
        slots[index] = new Slot(point, point).with(slots[index]);
    }

    private void halve() {
        for (int i = 0; i < SLOTS; i++) {
            Slot slot = slots[i];
            slots[i] = null;
            if (slot != null) {
                slots[i / 2] = slot.with(slots[i / 2]);
            }
        }
        width *= 2;
    }

    /** The stretches without a gap, as points of time and value. */
    List<List<Point>> runs() {
        int[] filled = IntStream.range(0, SLOTS).filter(i -> slots[i] != null).toArray();
        int[] steps = IntStream.range(1, filled.length).map(k -> filled[k] - filled[k - 1]).sorted().toArray();
        List<List<Point>> runs = new ArrayList<>();
        for (int k = 0; k < filled.length; k++) {
            if (k == 0 || filled[k] - filled[k - 1] > GAP * steps[(steps.length - 1) / 2]) {
                runs.add(new ArrayList<>());
            }
            Slot slot = Objects.requireNonNull(slots[filled[k]]);
            Stream.of(slot.low, slot.high).distinct().sorted(Comparator.comparingDouble(Point::x))
                    .forEach(runs.getLast()::add);
        }
        return runs;
    }
}
