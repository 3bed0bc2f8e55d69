package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.io.ClockLead;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Frames from recordings, merged by time stamp as fast as they are asked for. None is dropped for lack of time. */
final class ReplayedFrames implements PmuFrames {
    private final List<PmuSource.Recorded> sources;
    private final Consumer<String> notices;
    private final List<Counters> counters;
    private final ChannelMap channels;
    private final Aligner aligner;
    private final ClockLead lead = new ClockLead();
    private final List<Recording> recordings = new ArrayList<>();
    private final List<Track> tracks = new ArrayList<>();
    private final Set<String> noticed = new HashSet<>();
    private volatile boolean stopped;

    ReplayedFrames(List<PmuSource.Recorded> sources, MeasurementsFile meters, Consumer<String> notices) {
        this.sources = sources;
        this.notices = notices;
        this.counters = sources.stream().map(source -> new Counters(source.toString())).toList();
        this.channels = new ChannelMap(meters, sources, counters, notices);
        this.aligner = new Aligner(meters.blankValues(), counters, Duration.ZERO);
        try {
            for (int i = 0; i < sources.size(); i++) {
                recordings.add(new Recording(sources.get(i), counters.get(i), notices));
            }
            for (int i = 0; i < sources.size(); i++) {
                int source = i;
                // Reading far ahead in a pipe would hold up its frames.
                tracks.add(new Track(() -> read(source),
                        Files.isRegularFile(sources.get(i).file()) ? aligner.capacity() : 0));
                if (tracks.getLast().isEnded()) {
                    throw new InputException(sources.get(i) + ": no usable data: its clock has failed");
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private @Nullable Sample read(int source) {
        Recording recording = recordings.get(source);
        for (DataFrame frame = recording.next(); frame != null; frame = recording.next()) {
            Optional<Sample> sample = channels.sample(source, frame);
            if (sample.isPresent()) {
                return sample.get();
            }
        }
        return null;
    }

    @Override
    public @Nullable Frame next() {
        Frame frame = null;
        while (frame == null && !stopped && !tracks.isEmpty()) {
            if (tracks.stream().allMatch(Track::isAstray)) {
                tracks.stream().filter(Track::beginsRow).findFirst().ifPresent(this::follow);
            }
            long stamp = tracks.stream().mapToLong(Track::place).min().orElseThrow();
            long last = aligner.released();
            if (last != Aligner.NEVER && ClockLead.isImplausible(Aligner.seconds(last), Aligner.seconds(stamp))) {
                lead.stepped(Aligner.seconds(last), Aligner.seconds(stamp)); // a recording whose clock was never right
                aligner.stepTo(stamp);
            }
            tracks.stream().filter(track -> track.place() <= stamp + Aligner.SAME_INSTANT).forEach(this::advance);
            tracks.removeIf(Track::isEnded);
            frame = aligner.take();
        }
        return frame;
    }

    private void advance(Track track) {
        boolean astray = track.isAstray();
        Sample sample = track.take();
        if (astray) {
            counters.get(sample.source()).add(Counters.Kind.DROPPED, 1);
            once(sample, "frames whose time stamps are out of line are not used");
        } else {
            aligner.offer(sample, 0);
        }
    }

    /** No recording has kept the stream's clock, so the stream takes that of this one. */
    private void follow(Track track) {
        Sample sample = track.peek();
        long from = track.place();
        once(sample, "its time stamps make a step, which the stream follows");
        lead.stepped(Aligner.seconds(from), Aligner.seconds(sample.stamp()));
        aligner.stepTo(sample.stamp());
        tracks.forEach(other -> other.follow(sample.stamp() - from));
    }

    private void once(Sample sample, String text) {
        String notice = sources.get(sample.source()) + ": " + text;
        if (noticed.add(notice)) {
            notices.accept(notice);
        }
    }

    @Override
    public double trustedTime() {
        return lead.trusted(Aligner.seconds(aligner.released()));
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
        recordings.forEach(Recording::close);
    }
}
