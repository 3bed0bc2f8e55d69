package org.openhif.tools;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.io.ByteInput;
import org.openhif.io.SourceHealth;
import org.openhif.io.TolerantFrames;
import org.openhif.io.c37118.Counters;
import org.openhif.io.c37118.PmuFrames;
import org.openhif.io.c37118.PmuSource;
import org.openhif.io.c37118.Timing;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;

/** Frames from PMUs, data concentrators and recordings of them. What happens to the sources goes to standard error. */
final class PmuOptions {
    static final Option SOURCE = CommonOptions.valued("pmu-source", "SOURCE",
            "an IEEE C37.118.2 stream: " + PmuSource.FORMS + "; repeat it for several");
    private static final Option WAIT = CommonOptions.valued("pmu-wait", "SECONDS",
            "how long an instant waits for the slowest source (default: 0.2)");
    private static final Option GIVE_UP = CommonOptions.valued("pmu-give-up", "SECONDS",
            "end when no source has sent for so long (default: keep reconnecting)");
    static final List<Option> OPTIONS = List.of(SOURCE, WAIT, GIVE_UP);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
    private static final long SUMMARY_INTERVAL = Duration.ofMinutes(1).toNanos();

    private PmuOptions() {
    }

    static List<PmuSource> sources(Arguments arguments) throws ParseException {
        List<PmuSource> sources = new ArrayList<>();
        for (String text : Objects.requireNonNullElse(arguments.line().getOptionValues(SOURCE), new String[0])) {
            try {
                sources.add(PmuSource.parse(text, arguments.context().getFileSystem()));
            } catch (IllegalArgumentException e) {
                throw new ParseException("--pmu-source must be " + PmuSource.FORMS + ", not '" + text + "'");
            }
        }
        return sources;
    }

    /** Whether any source is a device or a pipe. */
    static boolean isLive(Arguments arguments) throws ParseException {
        return sources(arguments).stream().anyMatch(
                source -> !(source instanceof PmuSource.Recorded recorded) || ByteInput.isLive(recorded.file()));
    }

    /** A time above zero and up to a limit. */
    static Optional<Duration> seconds(Arguments arguments, Option option, Duration limit) throws ParseException {
        return arguments.parse(option, "above 0 and at most " + limit.toSeconds() + " seconds", text -> {
            double seconds = Double.parseDouble(text);
            if (!(seconds > 0 && seconds <= limit.toSeconds())) {
                throw new IllegalArgumentException(text);
            }
            return Duration.ofNanos(Math.round(seconds * 1e9));
        });
    }

    /** Empty if no source is named. */
    static Optional<TolerantFrames> open(Arguments arguments, MeasurementsFile meters) throws ParseException {
        List<PmuSource> sources = sources(arguments);
        if (sources.isEmpty()) {
            if (arguments.has(WAIT) || arguments.has(GIVE_UP)) {
                throw new ParseException("--pmu-wait and --pmu-give-up need a --pmu-source");
            }
            return Optional.empty();
        }
        if (arguments.has(CommonOptions.FRAMES_FILE)) {
            throw new ParseException("--pmu-source and --frames-file exclude each other");
        }
        Timing timing = new Timing(seconds(arguments, WAIT, LONGEST_WAIT).orElse(Timing.DEFAULT.alignment()),
                seconds(arguments, GIVE_UP, Duration.ofDays(365)).orElse(null), Timing.DEFAULT.stall(),
                Timing.DEFAULT.firstRetry());
        Consumer<String> notices = text -> arguments.err().println(Table.plain(text));
        return Optional.of(new Summarised(PmuFrames.open(sources, meters, timing, notices), notices));
    }

    /** Shows the counters at the end, and each minute in which a source had trouble. */
    private static final class Summarised implements TolerantFrames {
        private final PmuFrames frames;
        private final Consumer<String> notices;
        private final Map<Counters, Long> shown = new HashMap<>();
        private final OnInterrupt onInterrupt;
        private long shownAt = System.nanoTime();
        private boolean closed;

        Summarised(PmuFrames frames, Consumer<String> notices) {
            this.frames = frames;
            this.notices = notices;
            this.onInterrupt = new OnInterrupt(this::interrupted);
        }

        @Override
        public @Nullable Frame next() {
            if (System.nanoTime() - shownAt >= SUMMARY_INTERVAL) {
                shownAt = System.nanoTime();
                for (Counters counters : frames.counters()) {
                    if (counters.troubles() != shown.getOrDefault(counters, 0L)) {
                        shown.put(counters, counters.troubles());
                        notices.accept(counters.toString());
                    }
                }
            }
            return frames.next();
        }

        @Override
        public List<SourceHealth> health() {
            return frames.health();
        }

        @Override
        public double trustedTime() {
            return frames.trustedTime();
        }

        @Override
        public void stop() {
            frames.stop();
        }

        private void interrupted() {
            frames.stop();
            summarise();
        }

        private synchronized void summarise() {
            if (!closed && frames.counters().stream().anyMatch(counters -> counters.get(Counters.Kind.RECEIVED) > 0)) {
                frames.counters().forEach(counters -> notices.accept(counters.toString()));
            }
            closed = true;
        }

        @Override
        public void close() {
            onInterrupt.close();
            frames.close();
            summarise();
        }
    }
}
