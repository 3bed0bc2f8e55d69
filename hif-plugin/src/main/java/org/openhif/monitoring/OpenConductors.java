package org.openhif.monitoring;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.BreakSearch;
import org.openhif.diagnosis.Opening;
import org.openhif.diagnosis.PartedNetwork;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Branch;
import org.openhif.grid.Wire;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.Frame;
import org.openhif.model.Magnitude;
import org.openhif.model.Phase;

/**
 * Follows the signs of a break from frame to frame, and keeps the alarms on open conductors. The other alarms pass
 * through it, so that the leak of a conductor that has landed becomes part of its alarm.
 */
final class OpenConductors {
    /** New signs must last so many frames before they are judged, or have come and gone for so many. */
    private static final int STEADY_FRAMES = 3;
    private static final int MOST_WITHHELD = 8;
    /** A phasor takes a few cycles to follow a step, so the readings before it are at least this old, in seconds. */
    private static final double BEFORE_SECONDS = 0.05;

    private final PreparedModel prepared;
    private final BreakSearch search;
    private final AlarmPublisher publisher;
    private final List<Break> breaks = new ArrayList<>();
    private final BitSet signs = new BitSet();
    private PartedNetwork network;
    private @Nullable Opening doubtful;
    /** The signs that were last judged, and those of the last frame. Beyond the meters, each break that is closing. */
    private BitSet judged = new BitSet();
    private BitSet last = new BitSet();
    private int steady;
    private int withheld;
    private double onset;
    private long age;
    private double @Nullable [] before;
    private Frame recent = new Frame(Double.NEGATIVE_INFINITY, new double[0]);
    private BreakSearch.@Nullable Step step;
    private BitSet distrusted = new BitSet();

    /** An opening with the last word on it, and the fault alarms that it stands for. */
    private static final class Break {
        private final Opening opening;
        private final Predicate<double[]> closing;
        private final Set<Long> leaks = new TreeSet<>();
        private Alarm alarm;

        Break(Opening opening, Predicate<double[]> closing, Alarm alarm) {
            this.opening = opening;
            this.closing = closing;
            this.alarm = alarm;
        }
    }

    /** A break as it is stored, and carried to another state of the network. */
    record Saved(String line, List<Phase> otherPhases, List<String> witnesses, List<Long> leaks, Alarm alarm) {
    }

    OpenConductors(PreparedModel prepared, AlarmPublisher publisher, List<Saved> saved) {
        this.prepared = prepared;
        this.publisher = publisher;
        search = new BreakSearch(prepared);
        saved.forEach(this::resume);
        network = search.network(wires());
    }

    /** One that the network file now has open too, or without voltage, is left out. */
    private void resume(Saved saved) {
        Finding finding = saved.alarm().finding();
        List<Wire> wires = lines(List.of(saved.line())).flatMap(line -> prepared.grid().wires(line).stream())
                .filter(wire -> finding.phases().contains(wire.phase())).toList();
        Opening opening = new Opening(wires, lines(finding.suspects()).toList(), saved.otherPhases(),
                saved.witnesses(), finding.score(), List.of());
        search.closing(opening).filter(closing -> !wires.isEmpty()).ifPresent(closing -> {
            breaks.add(new Break(opening, closing, saved.alarm()));
            breaks.getLast().leaks.addAll(saved.leaks());
        });
    }

    private Stream<Integer> lines(List<String> ids) {
        List<String> all = prepared.grid().branches().stream().map(Branch::id).toList();
        return ids.stream().map(all::indexOf).filter(line -> line >= 0);
    }

    List<Saved> save() {
        return breaks.stream().map(one -> new Saved(
                prepared.grid().branches().get(one.opening.wires().getFirst().branch()).id(),
                one.opening.otherPhases(), one.opening.witnesses(), List.copyOf(one.leaks), one.alarm)).toList();
    }

    /**
     * Takes a frame, and says whether the other tests may have it. They get none while signs come or go.
     *
     * @param badMeters those that have an alarm
     */
    boolean admit(Frame frame, Supplier<BitSet> badMeters) {
        BitSet now = (BitSet) search.signs(frame.values(), signs).clone();
        for (int k = 0; k < breaks.size(); k++) {
            now.set(frame.values().length + k, breaks.get(k).closing.test(frame.values()));
        }
        steady = now.equals(last) ? steady + 1 : 1;
        last = now;
        if (!now.equals(judged)) {
            onset = withheld == 0 ? frame.time() : onset;
            if (steady < STEADY_FRAMES && withheld++ < MOST_WITHHELD) {
                return false;
            }
            step = before == null ? null : new BreakSearch.Step(before, frame.values().clone());
            distrusted = badMeters.get();
            age = 0;
            close(frame, now);
            judged = (BitSet) signs.clone();
        }
        withheld = 0;
        // Signs that nothing has explained are tried again at doubling ages.
        if (!signs.isEmpty() && (age == 0 || age >= MOST_WITHHELD && Long.bitCount(age) == 1)) {
            open(frame);
        }
        age++;
        if (Math.abs(frame.time() - recent.time()) >= BEFORE_SECONDS) {
            boolean adjacent = frame.time() - recent.time() < 2 * BEFORE_SECONDS;
            before = adjacent ? recent.values() : frame.values().clone();
            recent = new Frame(frame.time(), frame.values().clone());
        }
        return true;
    }

    private void close(Frame frame, BitSet now) {
        List<Break> closed = IntStream.range(0, breaks.size()).filter(k -> now.get(frame.values().length + k))
                .mapToObj(breaks::get).toList();
        doubtful = null;
        if (breaks.removeAll(closed)) {
            closed.forEach(one -> publisher.clear(one.alarm, frame.time()));
            network = search.network(wires());
        }
    }

    private void open(Frame frame) {
        double[] values = frame.values().clone();
        distrusted.stream().forEach(m -> values[m] = Double.NaN);
        Opening found = search.find(values, wires(), step).orElse(null);
        if (found != null && found.doubt().isEmpty()) {
            breaks.add(new Break(found, search.closing(found).orElseThrow(),
                    publisher.announce(null, frame.time(), onset, found.finding(prepared.grid(), null))));
            network = search.network(wires());
        } else if (found != null) {
            doubtful = found;
        }
    }

    private List<Wire> wires() {
        return breaks.stream().flatMap(one -> one.opening.wires().stream()).toList();
    }

    /** The network as it is now. It is another object after each change. */
    PartedNetwork network() {
        return network;
    }

    /** What is to be said in place of an alarm; null for nothing. */
    @Nullable Alarm translate(Alarm alarm) {
        for (Break one : breaks) {
            if (one.leaks.contains(alarm.id())
                    || alarm.event() == Alarm.Event.RAISED && one.opening.leaksAs(alarm.finding(), prepared.grid())) {
                return land(one, alarm);
            }
        }
        return doubtful == null ? alarm : new Alarm(alarm.id(), alarm.time(), alarm.event(), alarm.onset(),
                doubtful.asLookAlikeOf(alarm.finding(), prepared.grid()));
    }

    /** A leak that has ended leaves the conductor where it lies, so that is no news. */
    private @Nullable Alarm land(Break landed, Alarm leak) {
        if (leak.event() == Alarm.Event.CLEARED) {
            landed.leaks.remove(leak.id());
            return null;
        }
        landed.leaks.add(leak.id());
        Finding finding = landed.opening.finding(prepared.grid(), leak.finding());
        Magnitude said = landed.alarm.finding().size();
        // Two conductors on the ground are two leaks, which take turns.
        if (said != null && !AlarmRules.isResized(Objects.requireNonNull(finding.size()), said)) {
            return null;
        }
        landed.alarm = new Alarm(landed.alarm.id(), leak.time(), Alarm.Event.UPDATED, landed.alarm.onset(), finding);
        return landed.alarm;
    }

    /** The ids of the fault alarms that are part of a break's. */
    Set<Long> leaks() {
        return breaks.isEmpty() ? Set.of()
                : breaks.stream().flatMap(one -> one.leaks.stream()).collect(Collectors.toSet());
    }

    List<Alarm> alarms() {
        return breaks.stream().map(one -> one.alarm).toList();
    }
}
