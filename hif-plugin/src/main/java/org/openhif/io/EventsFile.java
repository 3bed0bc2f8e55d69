package org.openhif.io;

import com.powsybl.iidm.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.NetworkChange;
import org.openhif.io.csv.TimedTable;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.TimeFormat;

/** Changes of a network at given times, from a CSV file that may grow while it is followed. */
public final class EventsFile {
    private final Path file;
    private final Network network;
    private final Consumer<String> warnings;
    private final Set<Key> done = new HashSet<>();
    private Deque<Event> pending;
    private String stamp;
    private TimeFormat framesFormat = TimeFormat.UTC;
    /** That of the first frame; NaN before it. */
    private double firstTime = Double.NaN;

    /** What tells a row from the others, wherever it stands; equal rows are counted. */
    private record Key(double time, NetworkChange change, int occurrence) {
    }

    private record Event(Key key, TimeFormat format, String where, Runnable action) {
    }

    /** Reads the file, and checks every row against the network. */
    public EventsFile(Path file, Network network, Consumer<String> warnings) {
        this.file = file;
        this.network = network;
        this.warnings = warnings;
        this.stamp = stamp();
        this.pending = read();
    }

    /** Tells how the frames write their times, before the first of them. */
    public void setFramesFormat(TimeFormat format) {
        framesFormat = format;
    }

    /**
     * Makes the changes up to a frame's time that have not been made yet, and says whether there were any. The first
     * call refuses events that are not on the frames' clock.
     */
    public boolean applyUntil(double time) {
        if (Double.isNaN(firstTime)) {
            firstTime = time;
            pending.forEach(this::requireFramesClock);
        }
        boolean changed = false;
        while (!pending.isEmpty() && pending.getFirst().key().time() <= time) {
            Event event = pending.removeFirst();
            try {
                event.action().run();
            } catch (InputException e) {
                throw new InputException(event.where() + ": " + e.getMessage(), e);
            }
            done.add(event.key());
            changed = true;
        }
        return changed;
    }

    /** Reads the file again if it has changed. A slip in it must not stop a running monitor, so it is a warning. */
    public void refresh() {
        String now = stamp();
        if (!now.equals(stamp)) {
            stamp = now;
            try {
                Deque<Event> events = read();
                events.forEach(this::requireFramesClock);
                pending = events;
            } catch (InputException e) {
                warnings.accept(e.getMessage() + "; the events that were read before still hold");
            }
        }
    }

    /** The number 0 stands for the start, on any clock. */
    private void requireFramesClock(Event event) {
        double time = event.key().time();
        boolean fromStart = time == 0 && event.format().equals(TimeFormat.SECONDS);
        // Frames with dates may begin with a wrong one, as from a PMU that has just been switched on.
        double sample = framesFormat.kind() == TimeFormat.Kind.DATE && TimeFormat.isDate(time) ? time : firstTime;
        if (!Double.isNaN(firstTime) && !fromStart && !framesFormat.sharesClock(sample, event.format(), time)) {
            throw new InputException(event.where() + ": the time " + event.format().text(time)
                    + " is not on the clock of the frames; write it as they do, such as "
                    + framesFormat.text(firstTime).replace(" s", ""));
        }
    }

    private String stamp() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile() ? attributes.size() + " " + attributes.lastModifiedTime() : "";
        } catch (IOException e) {
            return ""; // reading it says why
        }
    }

    private Deque<Event> read() {
        Deque<Event> events = new ArrayDeque<>();
        Map<Key, Integer> seen = new HashMap<>();
        try (TimedTable table = TimedTable.open(file, List.of("element", "action"), List.of("side", "value"))) {
            while (table.next()) {
                double side = table.number("side");
                double value = table.number("value");
                try {
                    NetworkChange change = new NetworkChange(table.text("element"), action(table.text("action")),
                            side(side), phase(table.text("phase")), value);
                    Key key = new Key(table.time(), change,
                            seen.merge(new Key(table.time(), change, 0), 1, Integer::sum));
                    if (!done.contains(key)) {
                        events.add(new Event(key, table.timeFormat(), table.where(), change.prepare(network)));
                    }
                } catch (InputException e) {
                    throw new InputException(table.where() + ": " + e.getMessage(), e);
                }
            }
        }
        return events;
    }

    private static NetworkChange.Action action(String text) {
        try {
            return NetworkChange.Action.valueOf(text.strip().toUpperCase(Locale.ROOT).replaceAll("[ -]", "_"));
        } catch (IllegalArgumentException e) {
            throw new InputException("the action must be one of " + List.of(NetworkChange.Action.values()) + ", not '"
                    + text + "'", e);
        }
    }

    private static int side(double number) {
        if (!(Double.isNaN(number) || number == 1 || number == 2 || number == 3)) {
            throw new InputException("the side must be 1, 2, 3 or empty, not " + number);
        }
        return (int) number;
    }

    private static @Nullable Phase phase(String text) {
        return switch (text.strip().toUpperCase(Locale.ROOT)) {
            case "", "-", "N/A", "NAN" -> null;
            case "A", "L1" -> Phase.A;
            case "B", "L2" -> Phase.B;
            case "C", "L3" -> Phase.C;
            default -> throw new InputException("the phase must be A, B, C or empty, not '" + text + "'");
        };
    }
}
