package org.openhif.planning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.NeutralDisplacement;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Grid;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityMap.Entry;
import org.openhif.model.DetectabilityMap.Reason;
import org.openhif.model.Frame;
import org.openhif.model.Observability;
import org.openhif.model.Place;
import org.openhif.model.Status;
import org.openhif.monitoring.Outlook;

/** Maps how small a fault the meters can see at each place, from the model linearised at one frame. */
public final class Detectability {
    private final DetectabilitySettings settings;
    private final Sensitivity sensitivity;
    /** The smallest current in one frame, in noise floors. */
    private final double frameScore;
    /** By place, the smallest that the monitor finds, in A. */
    private final double[] windowCurrents;
    private final double[] tolerantFloors;
    private final LookAlikePlaces lookAlikes;
    private final @Nullable MeterLosses losses;
    private final EarthLoops loops;
    private final NeutralDisplacement neutral;
    private final BlindReasons reasons;
    private final Map<Wire, DetectabilityMap.Break> breaks;

    private Detectability(PreparedModel model, Frame frame, Probes probes, DetectabilitySettings settings) {
        this.settings = settings;
        sensitivity = probes.sensitivity();
        frameScore = new DetectionPower(sensitivity.threshold(settings.falseAlarmProbability()))
                .score(settings.probability());
        windowCurrents = windowCurrents(model, frame);
        Grid grid = model.grid();
        lookAlikes = new LookAlikePlaces(grid, probes, frameScore);
        losses = settings.meterLoss() ? new MeterLosses(probes) : null;
        tolerantFloors = sensitivity.tolerantFloors();
        List<Meter> read = IntStream.range(0, model.meters().size()).filter(m -> !Double.isNaN(frame.values()[m]))
                .mapToObj(model.meters()::get).toList();
        SupplyTree tree = new SupplyTree(grid);
        Earthing earthing = new Earthing(grid);
        loops = new EarthLoops(grid, tree, earthing);
        neutral = new NeutralDisplacement(model);
        reasons = new BlindReasons(grid, tree, earthing, read);
        breaks = BreakMap.of(read.size() == model.meters().size() ? model : PreparedModel.of(grid, read));
    }

    /** The least of what the monitor's lanes find, each with its own meters. */
    private double[] windowCurrents(PreparedModel model, Frame frame) {
        double[] least = DoubleStream.generate(() -> Double.NaN).limit(sensitivity.places().size()).toArray();
        for (Outlook outlook : settings.outlooks(model)) {
            double[] values = frame.values().clone();
            Arrays.setAll(values, m -> outlook.meters().get(m) ? values[m] : Double.NaN);
            Sensitivity lane = Arrays.equals(values, frame.values()) ? sensitivity : new Sensitivity(model);
            if (lane == sensitivity || lane.linearise(frame.withValues(values)) != Status.NOT_CONVERGED) {
                double[] hidden = lane.hiddenCurrents();
                Arrays.setAll(least, place -> {
                    double own = outlook.score() * lane.steadyFloor(place) + hidden[place];
                    return Double.isNaN(least[place]) || own < least[place] ? own : least[place];
                });
            }
        }
        return least;
    }

    /** A value that is reported by exception is anywhere within its deadband. */
    private static Frame withDeadbands(PreparedModel model, Frame frame) {
        double[] spreads = frame.values().clone();
        Arrays.setAll(spreads, m -> Double.isNaN(spreads[m]) ? 0
                : model.measurement(m).reporting().deadbandPercent() / 100 * Math.abs(spreads[m]) / Math.sqrt(3));
        return new Frame(frame.time(), frame.values(), spreads);
    }

    /** @param given its readings set the operating point, and its missing ones are left out of the plan */
    public static DetectabilityMap map(PreparedModel model, Frame given, @Nullable String contingency,
                                       DetectabilitySettings settings, int threads) {
        Frame frame = withDeadbands(model, given);
        Probes probes = new Probes(model, frame, threads);
        Sensitivity sensitivity = probes.sensitivity();
        if (probes.status() == Status.NOT_CONVERGED) {
            return withoutPlaces(contingency, "No map: the state estimate does not converge.");
        }
        List<Entry> entries = IntStream.range(0, sensitivity.places().size())
                .mapToObj(new Detectability(model, frame, probes, settings)::entry).toList();
        Status status = probes.status() == Status.OK && entries.stream().allMatch(Entry::blind) ? Status.BLIND
                : probes.status();
        return new DetectabilityMap(contingency, status, MapSummary.of(entries), entries, sensitivity.observability(),
                sensitivity.vulnerability());
    }

    private Entry entry(int index) {
        Place place = sensitivity.places().get(index);
        Disturbance fault = sensitivity.fault(index);
        DetectabilityMap.Break parted = fault.kind() == Disturbance.Kind.BUS_FAULT ? null
                : breaks.get(new Wire(fault.index(), Objects.requireNonNull(fault.phase())));
        double floor = sensitivity.noiseFloor(index);
        double inFrame = loops.drawable(fault, frameScore * tolerantFloors[index]);
        double least = Math.max(settings.monitor().minimumCurrent(), neutral.leastCurrent(fault));
        double inWindow = loops.drawable(fault, Math.max(least, windowCurrents[index]));
        // Beside unmetered loads only a voltage drop shows a fault, and the monitor calls so coarse a sight blind.
        boolean coarse = inWindow > settings.monitor().blindCurrent()
                && reasons.of(fault, false).stream().anyMatch(why -> why.reason() == Reason.UNMETERED_LOAD);
        if (coarse || Double.isNaN(inFrame) && Double.isNaN(inWindow)) {
            List<DetectabilityMap.Blindness> why = loops.isInsulated(fault) ? List.of(BlindReasons.NO_EARTH_PATH)
                    : coarse || Double.isNaN(floor) ? reasons.of(fault, sensitivity.isOnSupplySide(index))
                    : List.of(BlindReasons.TOO_LITTLE_CURRENT);
            return new Entry(place.element(), place.phase(), Double.NaN, Double.NaN, Double.NaN, List.of(), null,
                    Double.NaN, Double.NaN, why, parted);
        }
        return new Entry(place.element(), place.phase(), floor, inFrame, inWindow, lookAlikes.of(index),
                losses == null ? null : losses.of(index), loops.resistance(fault, inFrame),
                loops.resistance(fault, inWindow), List.of(), parted);
    }

    /** The map of a topology that has no operating point. */
    public static DetectabilityMap withoutPlaces(@Nullable String contingency, String message) {
        return new DetectabilityMap(contingency, Status.NOT_CONVERGED, message, List.of(),
                new Observability(List.of(), List.of(), List.of(), List.of(), Double.NaN), Map.of());
    }
}
