package org.openhif.monitoring;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The past frames, in blocks whose length doubles with their age. Two or three blocks of each length are kept, so
 * memory grows with the logarithm of the time covered.
 */
final class History {
    /** A window's baseline is the stretch before it, of at least so many times its length. */
    static final int BASELINE = 8;
    /** The longest window covers an hour, and no fewer than so many frames. */
    private static final double LONGEST_SECONDS = 3600;
    private static final int LONGEST_FRAMES = 64;
    private static final int BLOCKS_OF_A_LEVEL = 3;
    private final int residuals;
    private final int meters;
    /** The newest first. */
    private final List<Entry> entries = new ArrayList<>();
    private final Deque<Block> spare = new ArrayDeque<>();
    /** No block reaches across one of these frames. */
    private final NavigableSet<Long> onsets = new TreeSet<>();
    /** Nor across this one. */
    private long suspected;
    private long frames;

    private static final class Entry {
        private final Block block;
        /** The block has about 2^level frames. */
        private int level;

        Entry(Block block) {
            this.block = block;
            level = level(block.frames());
        }
    }

    History(int residuals, int meters) {
        this.residuals = residuals;
        this.meters = meters;
    }

    /** The level of a window: the power of two that is nearest to its number of frames. */
    static int level(double frames) {
        return Math.max(0, Math.getExponent(frames * Math.sqrt(2)));
    }

    /** That of the longest window, given the seconds between frames. */
    static int topLevel(double interval) {
        return Math.getExponent(Math.max(LONGEST_FRAMES, LONGEST_SECONDS / interval) * 2 - 1);
    }

    Block newBlock() {
        return new Block(residuals, meters);
    }

    /** Adds so many frames with the means of a sample. */
    void add(Sample sample, int count, double time, double interval) {
        entries.addFirst(new Entry((spare.isEmpty() ? newBlock() : spare.pop()).set(sample, count, frames + 1, time)));
        frames += count;
        int run = 0;
        for (int k = 1; k < entries.size(); k++) {
            run = entries.get(k).level == entries.get(k - 1).level ? run + 1 : 0;
            if (run == BLOCKS_OF_A_LEVEL) {
                entries.get(k).level++;
                if (!hasOnset(block(k).first(), block(k - 1).first())) {
                    entries.get(k).block.add(entries.get(k - 1).block);
                    spare.push(entries.remove(--k).block);
                }
                run = 0;
            }
        }
        if (entries.getLast().level > topLevel(interval) + 2) {
            onsets.headSet(entries.removeLast().block.first(), true).clear();
        }
    }

    private boolean hasOnset(long after, long upTo) {
        return after < suspected && suspected <= upTo || !onsets.subSet(after, false, upTo, true).isEmpty();
    }

    /**
     * Sums up the newest blocks between two frames, until they hold so many frames or there are no more.
     *
     * @param from   the first frame that may be in it
     * @param before the first frame that is too late
     */
    Block sum(long from, long before, long length, Block into) {
        into.clear();
        for (int k = 0; k < entries.size() && into.frames() < length && block(k).first() >= from; k++) {
            if (block(k).first() < before) {
                into.add(block(k));
            }
        }
        return into;
    }

    /** The latest frames, from one on. */
    Block latest(long length, long from) {
        return sum(from, Long.MAX_VALUE, length, newBlock());
    }

    /** The frames just before a window. */
    Block before(Block window, long length) {
        return sum(0, window.first(), length, newBlock());
    }

    /** The newest block has the index 0. */
    Block block(int index) {
        return entries.get(index).block;
    }

    int blocks() {
        return entries.size();
    }

    Stream<Block> since(long frame) {
        return entries.stream().map(entry -> entry.block).filter(block -> block.first() >= frame);
    }

    /** Keeps the frames from one on apart from those before it. */
    void markOnset(long frame) {
        onsets.add(frame);
    }

    /** The same until another frame is suspected, or 0 for none. */
    void suspectOnset(long frame) {
        suspected = frame;
    }

    long suspectedOnset() {
        return suspected;
    }

    /** Drops the blocks that begin from one frame on and before another. */
    void drop(long from, long before) {
        entries.removeIf(entry -> entry.block.first() >= from && entry.block.first() < before);
    }

    /** The number of frames ever added, which is also the number of the newest. */
    long frames() {
        return frames;
    }
}
