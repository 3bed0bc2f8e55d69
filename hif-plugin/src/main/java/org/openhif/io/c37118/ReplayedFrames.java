package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Frames from recordings, merged by time stamp as fast as they are asked for. None is dropped for lack of time. */
final class ReplayedFrames implements PmuFrames {
    private final List<Counters> counters;
    private final ChannelMap channels;
    private final Aligner aligner;
    private final List<Track> tracks = new ArrayList<>();
    private volatile boolean stopped;

    ReplayedFrames(List<PmuSource.Recorded> sources, MeasurementsFile meters, Consumer<String> notices) {
        this.counters = sources.stream().map(source -> new Counters(source.toString())).toList();
        this.channels = new ChannelMap(meters, sources, counters, notices);
        this.aligner = new Aligner(meters.blankValues(), counters, Duration.ZERO);
        try {
            for (int i = 0; i < sources.size(); i++) {
                tracks.add(new Track(i, new Recording(sources.get(i), counters.get(i), notices)));
            }
            for (Track track : tracks) {
                track.start();
                if (track.ahead.isEmpty()) {
                    throw new InputException(sources.get(track.source) + ": no usable data: its clock has failed");
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public @Nullable Frame next() {
        Frame frame = null;
        while (frame == null && !stopped) {
            long stamp = tracks.stream().mapToLong(Track::stamp).min().orElse(Long.MAX_VALUE);
            if (stamp == Long.MAX_VALUE) {
                return null;
            }
            tracks.stream().filter(track -> track.stamp() <= stamp + Aligner.SAME_INSTANT)
                    .forEach(track -> aligner.offer(track.take(), 0));
            frame = aligner.take();
        }
        return frame;
    }

    @Override
    public List<Counters> counters() {
        return counters;
    }

    @Override
    public void stop() {
        stopped = true;
    }

    @Override
    public void close() {
        tracks.forEach(track -> track.recording.close());
    }

    /** One recording, read one sample ahead to tell a gap in time from one stray stamp. */
    private final class Track {
        private final int source;
        private final Recording recording;
        private final Deque<Sample> ahead = new ArrayDeque<>();

        Track(int source, Recording recording) {
            this.source = source;
            this.recording = recording;
        }

        void start() {
            while (ahead.size() < 2 && read()) {
                if (ahead.size() == 2 && ahead.getFirst().stamp() > ahead.getLast().stamp() + Timeline.LEEWAY
                        && ahead.getLast().stamp() > aligner.released()) {
                    ahead.removeFirst();
                    counters.get(source).add(Counters.Kind.DROPPED, 1);
                }
            }
        }

        private boolean read() {
            for (DataFrame frame = recording.next(); frame != null; frame = recording.next()) {
                Optional<Sample> sample = channels.sample(source, frame);
                if (sample.isPresent()) {
                    return ahead.add(sample.get());
                }
            }
            return false;
        }

        long stamp() {
            return ahead.isEmpty() ? Long.MAX_VALUE : ahead.getFirst().stamp();
        }

        Sample take() {
            Sample sample = ahead.removeFirst();
            start();
            return sample;
        }
    }
}
