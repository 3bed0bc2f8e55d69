package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.metering.Meter;
import org.openhif.model.Phase;

/**
 * Looks for open conductors. A break is far outside the linear range, so the frame is estimated again with each wire
 * open that its {@link BreakSigns} point to. The best of these competes with the whole network, in which loads have
 * gone off or an instrument transformer has failed.
 */
public final class BreakSearch {
    /** The fall of J that a break must earn, and that its landing must earn again. */
    private static final double CAUSE = 40;
    /** What each load costs that has to be off. */
    private static final double IDLE_LOAD = CAUSE / (BreakZones.LEAST_LOADS - 0.5);
    /** Beside noise, an opening may leave this share of what it explains. */
    private static final double REMAINDER = 0.1;
    private static final int MOST_TRIED = 24;
    /** In per unit: a voltage that is fed back through loads is under this. */
    private static final double FED_BACK = 0.8;

    private final PreparedModel prepared;
    private final BreakZones zones;
    private final BreakSigns signs;
    private final SupplyTree tree;

    /** The readings just before some signs appeared, and just after. */
    public record Step(double[] before, double[] after) {
    }

    /** @param cost J, less what the loads beyond it would cost if they were off */
    private record Trial(List<Wire> wires, double misfit, double cost) {
    }

    public BreakSearch(PreparedModel prepared) {
        this.prepared = prepared;
        zones = new BreakZones(prepared);
        signs = zones.signs();
        tree = zones.tree();
    }

    /** Sets and clears the signs of a break by a frame's readings. */
    public BitSet signs(double[] values, BitSet last) {
        return signs.read(values, last);
    }

    public PartedNetwork network(Collection<Wire> open) {
        return new PartedNetwork(prepared, tree, open, List.of());
    }

    /**
     * Tells of a frame whether most witnesses of an opening read as they should again. Empty if this network has no
     * voltage or flow at any of them.
     */
    public Optional<Predicate<double[]>> closing(Opening opening) {
        List<BreakSigns.Sensor> witnesses = signs.sensors().stream()
                .filter(one -> opening.witnesses().contains(id(one.sign()))).toList();
        return witnesses.isEmpty() ? Optional.empty() : Optional.of(values -> witnesses.stream()
                .filter(one -> !Double.isNaN(values[one.sign()]))
                .mapToInt(one -> signs.isBack(one, values) ? 1 : -1).sum() > 0);
    }

    private String id(int meter) {
        return prepared.measurement(meter).id();
    }

    /**
     * The likeliest further opening in a frame.
     *
     * @param open the wires that are known to be open
     * @param step null for a frame that stands alone
     */
    public Optional<Opening> find(double[] values, Collection<Wire> open, @Nullable Step step) {
        BitSet shown = signs(values, new BitSet());
        List<Wire> known = open.stream().flatMap(wire -> zones.zone(wire).stream()).toList();
        List<BreakSigns.Sensor> fresh = shown.isEmpty() ? List.of() : signs.sensors().stream()
                .filter(one -> shown.get(one.sign()) && known.stream().noneMatch(wire -> signs.isCutOff(one, wire)))
                .toList();
        if (fresh.isEmpty()) {
            return Optional.empty();
        }
        PartedNetwork whole = network(open);
        BitSet expected = expectedSigns(whole);
        List<BreakSigns.Sensor> showing = fresh.stream().filter(one -> !expected.get(one.sign())).toList();
        List<List<Wire>> candidates = candidates(showing, values);
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        double[] readings = whole.usable(values);
        double misfit = whole.misfit(readings);
        if (misfit + IDLE_LOAD * zones.idleLoads(showing) < CAUSE) {
            return Optional.empty();
        }
        List<Trial> trials = trials(candidates, showing, readings, open);
        Trial best = trials.getFirst();
        double gain = misfit - best.cost();
        if (!(gain > CAUSE && best.misfit() < values.length + CAUSE + REMAINDER * gain)) {
            return Optional.empty();
        }
        List<BreakSigns.Sensor> beyond = cutOff(showing, best.wires());
        // A wire that has landed carries current again, so voltages are the better witnesses.
        boolean voltages = beyond.stream().anyMatch(BreakSigns.Sensor::isVoltage);
        Opening opening = new Opening(best.wires(), suspects(trials), otherPhases(trials), foremost(beyond)
                .filter(one -> one.isVoltage() == voltages).map(one -> id(one.sign())).toList(), Math.sqrt(gain),
                List.of());
        return challenge(opening, best, beyond, whole, readings, step);
    }

    /** Those that have none of the others right above them. */
    private Stream<BreakSigns.Sensor> foremost(List<BreakSigns.Sensor> sensors) {
        Set<BreakSigns.Sensor> all = new HashSet<>(sensors);
        return sensors.stream().filter(one -> !all.contains(signs.upstream(one)));
    }

    /** For each stretch between a sign and the sound sensor above it, the open wires at its far end. */
    private List<List<Wire>> candidates(List<BreakSigns.Sensor> showing, double[] values) {
        Map<Integer, Set<Wire>> byLine = new LinkedHashMap<>();
        Set<BreakSigns.Sensor> all = Set.copyOf(showing);
        for (BreakSigns.Sensor sensor : showing) {
            BreakSigns.Sensor above = signs.upstream(sensor);
            if (sensor.isVoltage() || above == null || !all.contains(above) || tree.isLooped(sensor.branch())
                    || prepared.grid().wires(above.branch()).isEmpty()) {
                stretch(sensor, above).forEach(wire ->
                        byLine.computeIfAbsent(wire.branch(), line -> new LinkedHashSet<>()).add(wire));
            }
        }
        Map<Set<?>, List<Wire>> alike = new LinkedHashMap<>();
        byLine.values().forEach(wires -> subsets(List.copyOf(wires)).forEach(set -> alike.putIfAbsent(
                set.stream().map(wire -> List.of(wire.phase(), zones.meters(wire))).collect(Collectors.toSet()), set)));
        // Behind an open switch no voltage is left, whereas a lost clock turns all three.
        return alike.values().stream().filter(wires -> wires.size() < 3 || cutOff(showing, wires).stream()
                        .noneMatch(one -> one.isVoltage() && signs.perUnit(one, values) > FED_BACK))
                .sorted(Comparator.comparingInt(wires -> -cutOff(showing, wires).size())).limit(MOST_TRIED).toList();
    }

    /** From the sensor towards the source. */
    private List<Wire> stretch(BreakSigns.Sensor sensor, BreakSigns.@Nullable Sensor above) {
        if (!sensor.isVoltage() && tree.isLooped(sensor.branch())) {
            return prepared.grid().wires(sensor.branch()).stream().filter(wire -> signs.isCutOff(sensor, wire))
                    .toList();
        }
        List<Wire> wires = new ArrayList<>();
        int phases = sensor.phases();
        for (int bus = sensor.bus(); tree.feeder(bus) != SupplyTree.NONE
                && (above == null || bus != above.bus() || bus == sensor.bus()); bus = tree.parent(bus)) {
            zones.wiresInto(bus, phases).filter(wire -> !tree.isLooped(wire.branch())).forEach(wires::add);
            phases = above != null && bus == above.bus() ? 0 : tree.up(bus, phases);
        }
        return wires;
    }

    private static Stream<List<Wire>> subsets(List<Wire> wires) {
        return IntStream.range(1, 1 << wires.size()).mapToObj(set -> IntStream.range(0, wires.size())
                .filter(k -> (set & 1 << k) != 0).mapToObj(wires::get).toList());
    }

    private List<BreakSigns.Sensor> cutOff(List<BreakSigns.Sensor> sensors, List<Wire> wires) {
        return sensors.stream().filter(one -> wires.stream().anyMatch(wire -> signs.isCutOff(one, wire))).toList();
    }

    /** The best first. Only if none fits while it hangs are they tried on the ground too. */
    private List<Trial> trials(List<List<Wire>> candidates, List<BreakSigns.Sensor> showing, double[] values,
                               Collection<Wire> open) {
        List<Trial> trials = new ArrayList<>();
        for (boolean landed : new boolean[]{false, true}) {
            if (!landed || trials.getFirst().misfit() > CAUSE) {
                for (List<Wire> wires : candidates) {
                    PartedNetwork network = new PartedNetwork(prepared, tree,
                            Stream.concat(open.stream(), wires.stream()).toList(),
                            Stream.concat(open.stream(), landed ? wires.stream() : Stream.empty()).toList());
                    double misfit = landed ? network.misfit(network.withoutOwnFlows(values)) + CAUSE
                            : network.misfit(values);
                    // Of two sets that fit alike, the one with fewer wires is the likelier.
                    trials.add(new Trial(wires, misfit, misfit + Ranking.MARGIN * (wires.size() - 1)
                            + IDLE_LOAD * (zones.idleLoads(beside(showing, wires, network))
                            - zones.idleLoads(cutOff(showing, wires)))));
                }
                trials.sort(Comparator.comparingDouble(Trial::cost));
            }
        }
        return trials;
    }

    /** The signs beyond the other wires of a line that the opening of some does not explain. */
    private List<BreakSigns.Sensor> beside(List<BreakSigns.Sensor> showing, List<Wire> wires, PartedNetwork network) {
        List<BreakSigns.Sensor> own = cutOff(showing, wires);
        BitSet expected = expectedSigns(network);
        return cutOff(showing, prepared.grid().wires(wires.getFirst().branch())).stream()
                .filter(one -> !own.contains(one) && !expected.get(one.sign())).toList();
    }

    /** At the network file's loads. On three wires, two open ones also stop the flow in the third. */
    private BitSet expectedSigns(PartedNetwork network) {
        return signs(network.model().nominalFrame().values(), new BitSet());
    }

    /** Those with as many wires that fit about as well as the best. */
    private static Stream<Trial> peers(List<Trial> trials) {
        Trial best = trials.getFirst();
        return trials.stream().filter(trial -> trial.wires().size() == best.wires().size()
                && trial.cost() < best.cost() + Ranking.MARGIN + REMAINDER * best.misfit());
    }

    private static List<Phase> otherPhases(List<Trial> trials) {
        List<Phase> own = trials.getFirst().wires().stream().map(Wire::phase).toList();
        return peers(trials).flatMap(trial -> trial.wires().stream()).map(Wire::phase)
                .filter(phase -> !own.contains(phase)).distinct().sorted().toList();
    }

    /** The lines in the zones of the peers, from the source on. */
    private List<Integer> suspects(List<Trial> trials) {
        Set<Integer> lines = peers(trials).flatMap(trial -> linesOf(trial.wires())).collect(Collectors.toSet());
        return Stream.concat(tree.buses().mapToObj(tree::feeder).filter(lines::contains), lines.stream().sorted())
                .distinct().toList();
    }

    /** The lines on which all these wires would read alike. */
    private Stream<Integer> linesOf(List<Wire> wires) {
        return wires.stream().flatMap(wire -> zones.zone(wire).stream())
                .collect(Collectors.groupingBy(Wire::branch, Collectors.counting())).entrySet().stream()
                .filter(line -> line.getValue() >= wires.size()).map(Map.Entry::getKey);
    }

    /**
     * Where the failure of one instrument explains the frame as well, the flow that feeds the wires decides: it falls
     * at a break, and not at a blown fuse. If it cannot tell, a voltage that is fed back is beyond doubt. In a frame
     * that stands alone, so is a voltage that is gone together with a current.
     */
    private Optional<Opening> challenge(Opening opening, Trial best, List<BreakSigns.Sensor> showing,
                                        PartedNetwork whole, double[] values, @Nullable Step step) {
        for (BreakSigns.Sensor suspect : foremost(showing).limit(MOST_TRIED).toList()) {
            IntPredicate failed = instrument(suspect, showing, opening.wires().size() == 3);
            PartedNetwork.Estimate without = whole.estimate(PartedNetwork.without(values, failed));
            // On three wires the other two currents show that a flow has stopped, whatever its own meter does.
            double rival = without.misfit() + IDLE_LOAD * zones.idleLoads(showing.stream()
                    .filter(one -> !failed.test(one.sign()) || signs.isLow(one, without.readings())).toList());
            if (rival < best.misfit() + CAUSE) {
                double fall = step == null ? Double.NaN : fall(opening.wires(), signs.device(suspect), step);
                if (fall >= 1 || Double.isNaN(fall) && isFedBack(suspect, values, opening.wires().size())
                        || step == null && rival > best.misfit() + Ranking.MARGIN) {
                    return Optional.of(opening);
                }
                return fall < 1 ? Optional.empty() : Optional.of(new Opening(opening.wires(), opening.suspects(),
                        opening.otherPhases(), opening.witnesses(), opening.score(),
                        IntStream.range(0, values.length).filter(failed).mapToObj(this::id).toList()));
            }
        }
        return Optional.of(opening);
    }

    /**
     * The meters that fail with a sensor: those of its bus that share its voltage or its current transformers.
     *
     * @param device whether both kinds have failed, as in a device that has lost its supply
     */
    private IntPredicate instrument(BreakSigns.Sensor sensor, List<BreakSigns.Sensor> showing, boolean device) {
        int bus = signs.device(sensor);
        int phases = showing.stream().filter(one -> signs.device(one) == bus && one.isVoltage() == sensor.isVoltage())
                .mapToInt(one -> SupplyTree.mask(prepared.measurement(one.sign()).phase().conductors()))
                .reduce(0, (one, other) -> one | other);
        List<Port> ports = prepared.meters().get(sensor.sign()).ports();
        return m -> {
            Meter meter = prepared.meters().get(m);
            return meter.bus() == bus && (SupplyTree.mask(meter.measurement().phase().conductors()) & phases) != 0
                    && (device || (sensor.isVoltage() ? !prepared.isCurrent(m) : meter.ports().equals(ports)));
        };
    }

    /** The largest step of a flow that feeds the wires, as a multiple of the least for a break; NaN if none tells. */
    private double fall(List<Wire> wires, int device, Step step) {
        return wires.stream().flatMap(wire -> zones.feed(wire, device).stream()).mapToDouble(feed -> {
            Complex before = signs.flow(feed.sensor(), step.before());
            return signs.flow(feed.sensor(), step.after()).subtract(before).abs()
                    / feed.leastFall(prepared.measurement(feed.meter()), before.abs());
        }).filter(Double::isFinite).max().orElse(Double.NaN);
    }

    /** One open wire gets about minus half its voltage, and two get that of the third. */
    private boolean isFedBack(BreakSigns.Sensor sensor, double[] values, int wires) {
        return sensor.isVoltage() && signs.perUnit(sensor, values) > BreakSigns.GONE
                && (wires == 2 || signs.perUnit(sensor, values) < FED_BACK)
                && Math.abs(signs.turn(sensor, values)) > Math.PI / 2;
    }
}
