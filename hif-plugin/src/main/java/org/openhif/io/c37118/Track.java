package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.io.ClockLead;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The samples of one recording, each with its place in the stream. A recording has no times of arrival, so a stamp is
 * judged by its neighbours. One that is astray takes the place after the sample before it.
 */
final class Track {
    /** A stamp that is further from where it was due has jumped. */
    private static final long JUMP = Configuration.SECOND / 2;
    /** So many frames in a row show that a clock has stepped. */
    private static final int ROW = 8;

    private final Supplier<@Nullable Sample> samples;
    private final int horizon;
    private final List<Sample> ahead = new ArrayList<>();
    private boolean ended;
    private long due;
    private boolean astray;

    /** @param horizon how many samples may be read ahead, to tell a gap from a clock that will come back */
    Track(Supplier<@Nullable Sample> samples, int horizon) {
        this.samples = samples;
        this.horizon = Math.max(ROW, horizon);
        long[] starts = IntStream.range(0, ROW).filter(this::has)
                .mapToLong(i -> ahead.get(i).stamp() - i * ahead.get(i).period()).sorted().toArray();
        due = starts.length == 0 ? 0 : starts[(starts.length - 1) / 2];
        judge();
    }

    private boolean has(int index) {
        while (!ended && ahead.size() <= index) {
            Sample sample = samples.get();
            ended = sample == null || !ahead.add(sample);
        }
        return index < ahead.size();
    }

    private void judge() {
        if (has(0)) {
            long stamp = ahead.getFirst().stamp();
            astray = Math.abs(stamp - due) > JUMP + ahead.getFirst().period() && (stamp < due
                    || ClockLead.isImplausible(Aligner.seconds(due), Aligner.seconds(stamp)) || comesBack());
        }
    }

    private boolean comesBack() {
        Sample first = ahead.getFirst();
        for (int i = 1; i < horizon && has(i); i++) {
            long stamp = ahead.get(i).stamp();
            if (Math.abs(stamp - due - i * first.period()) <= JUMP || stamp >= due && stamp < first.stamp() - JUMP) {
                return true;
            }
        }
        return false;
    }

    boolean isEnded() {
        return ahead.isEmpty();
    }

    boolean isAstray() {
        return astray;
    }

    /** Whether the next sample begins a row of frames, and so is no single stray. */
    boolean beginsRow() {
        return IntStream.range(1, ROW).allMatch(i -> has(i)
                && Math.abs(ahead.get(i).stamp() - ahead.get(i - 1).stamp() - ahead.get(i).period()) <= JUMP);
    }

    Sample peek() {
        return ahead.getFirst();
    }

    /** The stamp of the stream at which the next sample has its turn. */
    long place() {
        return astray ? due : peek().stamp();
    }

    Sample take() {
        due = Math.max(due, place() + peek().period());
        Sample sample = ahead.removeFirst();
        judge();
        return sample;
    }

    /** The stream's clock has made a step of so many nanoseconds. */
    void follow(long step) {
        due += step;
        judge();
    }
}
