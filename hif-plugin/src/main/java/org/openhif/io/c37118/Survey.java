package org.openhif.io.c37118;

import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A look at what sources send: their channels, each with a first reading. */
public final class Survey {
    private Survey() {
    }

    /**
     * One channel of a source.
     *
     * @param name    as a measurements file names it; no other channel of these sources answers to it
     * @param value   V, A or an analog value's own unit
     * @param angle   degrees; NaN for an analog value
     * @param quality what the status bits say, in words
     */
    public record Listing(PmuSource source, Configuration configuration, Station station, Channel channel, String name,
                          double value, double angle, String quality) {
    }

    /** Takes one data frame from each source. A live one is tried once, and refused with the reason if it fails. */
    public static List<Listing> of(List<PmuSource> sources, Timing timing) {
        List<DataFrame> frames = sources.stream().map(source -> switch (source) {
            case PmuSource.Live live -> receive(live, timing, Duration.ZERO, message -> { });
            case PmuSource.Recorded recorded -> first(recorded);
        }).toList();
        List<List<ChannelNames.Named>> channels = IntStream.range(0, frames.size())
                .mapToObj(source -> ChannelNames.of(frames.get(source).configuration(), source)).toList();
        Map<String, Long> uses = channels.stream().flatMap(List::stream)
                .flatMap(named -> named.names().stream().map(ChannelNames::key).distinct())
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
        List<Listing> listings = new ArrayList<>();
        for (int source = 0; source < frames.size(); source++) {
            DataFrame frame = frames.get(source);
            for (ChannelNames.Named named : channels.get(source)) {
                Station station = frame.configuration().stations().get(named.station());
                Block block = frame.blocks().get(named.station());
                String unique = named.names().stream()
                        .filter(name -> uses.getOrDefault(ChannelNames.key(name), 0L) == 1)
                        .findFirst().orElse(named.names().getLast());
                listings.add(new Listing(sources.get(source), frame.configuration(), station,
                        station.channels().get(named.channel()), unique, block.values()[named.channel()],
                        block.angles()[named.channel()], frame.quality(named.station()).describe()));
            }
        }
        return listings;
    }

    /** Writes the sound messages of a live source to a file, for a time from its first data frame. */
    public static void record(PmuSource.Live source, Timing timing, Duration duration, Path file) {
        AtomicFile.write(file, out -> receive(source, timing, duration, message -> {
            try {
                out.write(message.encode());
            } catch (IOException e) {
                throw FileErrors.cannotWrite(file, e);
            }
        }));
    }

    private static DataFrame first(PmuSource.Recorded source) {
        try (Recording recording = new Recording(source, new Counters(source.toString()), notice -> { })) {
            return Objects.requireNonNull(recording.next());
        }
    }

    private static DataFrame receive(PmuSource.Live source, Timing timing, Duration duration,
                                     Consumer<Message> messages) {
        CompletableFuture<DataFrame> first = new CompletableFuture<>();
        CompletableFuture<Void> failure = new CompletableFuture<>();
        Receiver.Listener listener = new Receiver.Listener() {
            @Override
            public void frame(DataFrame frame) {
                first.complete(frame);
            }

            @Override
            public void interrupted(String cause) {
                first.completeExceptionally(new InputException(source + ": " + cause));
            }

            @Override
            public void failed(Throwable error) {
                first.completeExceptionally(error);
                failure.completeExceptionally(error);
            }

            @Override
            public void message(Message message) {
                messages.accept(message);
            }
        };
        try (Receiver receiver = new Receiver(source, timing, new Counters(source.toString()), listener)) {
            receiver.start();
            DataFrame frame = first.join();
            failure.completeOnTimeout(null, duration.toMillis(), TimeUnit.MILLISECONDS).join();
            return frame;
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
