package org.openhif.model;

import org.jspecify.annotations.Nullable;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** Frames in order of time, read one at a time from a file, a live stream or memory. */
public interface FrameSource extends AutoCloseable {
    /**
     * The next frame, which the caller may keep; null at the end. A live source blocks until there is one.
     *
     * @throws InputException if the source cannot be read
     */
    @Nullable Frame next();

    /** How the source writes its times. It is known once the source is open. */
    default TimeFormat timeFormat() {
        return TimeFormat.UTC;
    }

    /** Ends a live source from any thread: {@link #next()} then returns null instead of waiting. */
    default void stop() {
    }

    @Override
    default void close() {
    }

    static FrameSource of(Iterable<Frame> frames) {
        Iterator<Frame> iterator = frames.iterator();
        return () -> iterator.hasNext() ? iterator.next() : null;
    }

    /** Hands over each remaining frame. */
    default void forEach(Consumer<? super Frame> action) {
        for (Frame frame = next(); frame != null; frame = next()) {
            action.accept(frame);
        }
    }

    /** All remaining frames, in memory. */
    default List<Frame> toList() {
        List<Frame> frames = new ArrayList<>();
        forEach(frames::add);
        return frames;
    }
}
