package org.openhif.simulation;

import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.metering.Meter;
import org.openhif.model.Detector;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Place;
import org.openhif.model.Rate;
import org.openhif.model.Residual;
import org.openhif.model.Status;
import org.openhif.model.StudyResult;
import org.openhif.planning.DetectionPower;
import org.openhif.planning.Sensitivity;
import org.openhif.planning.Workers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Monte Carlo study of a network and its meters. Any share of its runs can be played anywhere, then added up. */
public final class Study {
    private final StudyDesign design;
    private final List<Level> levels;
    private final StudyPlaces places;

    /** A grid and the meters on it. */
    public record Metered(Grid grid, List<Meter> meters) {
        Metered withNoise(double noise) {
            return new Metered(grid, meters.stream()
                    .map(meter -> new Meter(scaled(meter.measurement(), noise), meter.bus(), meter.ports())).toList());
        }
    }

    /** The meters at one noise level, and the places that the detectors know. */
    record Level(int index, Metered truth, PreparedModel model, MeterPlan plan, List<Place> places,
                 DetectionPower power) {
        /** A conductor as the detectors name it: by its bus's first id, and without a phase in a balanced problem. */
        Place named(Place place) {
            return model.grid().place(model.grid().buses().stream().filter(bus -> bus.ids().contains(place.element()))
                    .map(Bus::id).findFirst().orElse(place.element()), Objects.requireNonNull(place.phase()));
        }

        /** Whether the largest normalised CME of the faulted phase is that of an injection's P at the faulted bus. */
        boolean injectionRanksFirst(Place place, HifVerdict verdict) {
            return onPhase(verdict, place).findFirst().map(this::meter)
                    .filter(meter -> meter.measurement().type() == MeasurementType.P && meter.measurement().side() == 0)
                    .filter(meter -> meter.bus() != Meter.DISCONNECTED)
                    .filter(meter -> model.grid().buses().get(meter.bus()).ids().contains(place.element())).isPresent();
        }

        Stream<Residual> onPhase(HifVerdict verdict, Place place) {
            return verdict.suspectMeasurements().stream().filter(residual -> meter(residual).measurement().phase()
                    .single().equals(Optional.ofNullable(place.phase())));
        }

        private Meter meter(Residual residual) {
            return model.meters().get(plan.indexOf(residual.id()));
        }
    }

    /**
     * @param truth what is simulated, in three phases
     * @param known what the detectors work on, which may be its balanced equivalent
     */
    public Study(Metered truth, Metered known, StudyDesign design) {
        this.design = design;
        levels = IntStream.range(0, design.noises().size()).mapToObj(index -> level(truth, known, index)).toList();
        places = StudyPlaces.of(truth.grid(), levels.getFirst().places());
        design.targets().forEach(this::check);
    }

    private void check(StudyDesign.Target target) {
        Place place = target.place();
        Level first = levels.getFirst();
        if (place == null) {
            if (target.isBreak() && places.wires().isEmpty()) {
                throw new InputException("breaks: the network has no live line");
            }
        } else if (target.isBreak()) {
            if (!places.wires().contains(place)) {
                throw new InputException("breakPlaces: the network has no live line '" + place.element()
                        + "' with phase " + place.phase());
            }
        } else if (!first.places().contains(first.named(place))) {
            throw new InputException("places: the network has no live bus or line '" + place.element()
                    + "' with phase " + place.phase());
        } else if (places.insulated().contains(new Place(first.named(place).element(), place.phase()))) {
            throw new InputException("places: a current from '" + place.element() + "' to earth has no way back");
        }
    }

    private Level level(Metered truth, Metered known, int index) {
        double noise = design.noises().get(index);
        PreparedModel model = PreparedModel.of(known.grid(), known.withNoise(noise).meters());
        Sensitivity sensitivity = new Sensitivity(model);
        if (sensitivity.linearise(model.nominalFrame()) == Status.NOT_CONVERGED || sensitivity.places().isEmpty()) {
            throw new InputException("The network has no operating point to study: it has no source, or its load flow"
                    + " does not converge");
        }
        return new Level(index, truth.withNoise(noise), model,
                new MeterPlan(model.meters().stream().map(Meter::measurement).toList()), sensitivity.places(),
                new DetectionPower(sensitivity.threshold(design.falseAlarmProbability())));
    }

    /** In a study every meter is read in every frame, whatever its plan says of its reporting. */
    private static Measurement scaled(Measurement m, double noise) {
        return m.origin() != Origin.METER ? m : new Measurement(m.id(), m.element(), m.side(), m.phase(), m.type(),
                noise * m.stdDev(), noise * m.stdDevPercent(), m.value(), m.origin());
    }

    public StudyDesign design() {
        return design;
    }

    List<Level> levels() {
        return levels;
    }

    /** Plays the runs from one index up to another, and tells the listener of each that ends. */
    public Tally play(int from, int to, int threads, Runnable progress) {
        long[] seeds = new SplittableRandom(design.seed()).longs(to).toArray();
        Tally total = new Tally();
        Workers.map(to - from, threads, () -> this, (study, k) -> {
            Tally tally = new Tally();
            levels.forEach(level -> new StudyRun(level, design, seeds[from + k], tally).play(places));
            synchronized (total) {
                total.add(tally);
                progress.run();
            }
            return k;
        });
        return total;
    }

    /** The rates in the tally of all runs. */
    public StudyResult result(Tally tally) {
        List<StudyResult.Detection> detections = new ArrayList<>();
        List<StudyResult.FalseAlarms> falseAlarms = new ArrayList<>();
        List<StudyResult.SmallestCurrent> smallest = new ArrayList<>();
        List<StudyResult.BreakDetection> breaks = new ArrayList<>();
        for (int level = 0; level < levels.size(); level++) {
            double noise = design.noises().get(level);
            for (Detector detector : design.detectors()) {
                Tally.Cell healthy = tally.healthy(level, detector);
                falseAlarms.add(new StudyResult.FalseAlarms(detector, noise, healthy.rate(Tally.Outcome.ALARMED),
                        healthy.rate(Tally.Outcome.DETECTED)));
                Map<Optional<Place>, List<StudyResult.Detection>> curves = new LinkedHashMap<>();
                for (int target = 0; target < design.targets().size(); target++) {
                    Tally.Cell cell = tally.faulted(level, detector, target);
                    StudyDesign.Target planted = design.targets().get(target);
                    if (!planted.isBreak()) {
                        detections.add(detection(cell, detector, planted, noise));
                        curves.computeIfAbsent(Optional.ofNullable(planted.place()), place -> new ArrayList<>())
                                .add(detections.getLast());
                    } else if (detector != Detector.PUBLISHED) {
                        breaks.add(new StudyResult.BreakDetection(detector, planted.place(), noise,
                                cell.rate(Tally.Outcome.ALARMED), cell.rate(Tally.Outcome.DETECTED),
                                cell.rate(Tally.Outcome.LOCATED), delay(cell), cell.median(Tally.Figure.PATROL)));
                    }
                }
                curves.forEach((place, curve) -> smallest.add(new StudyResult.SmallestCurrent(detector,
                        place.orElse(null), noise, smallest(curve, StudyResult.Detection::detected))));
            }
        }
        boolean drawsFaults = detections.stream().anyMatch(point -> point.place() == null);
        return new StudyResult(design.runs(), design.frameRate(), design.window(), design.probability(), detections,
                falseAlarms, smallest, null, breaks, drawsFaults ? places.insulated() : List.of());
    }

    private StudyResult.Detection detection(Tally.Cell cell, Detector detector, StudyDesign.Target target,
                                            double noise) {
        return new StudyResult.Detection(detector, target.place(), target.current(), noise,
                cell.rate(Tally.Outcome.ALARMED), cell.rate(Tally.Outcome.DETECTED), cell.rate(Tally.Outcome.LOCATED),
                cell.rate(Tally.Outcome.RANKED_FIRST),
                detector == Detector.MONITOR ? null : cell.rate(Tally.Outcome.TOP_RESIDUAL),
                detector == Detector.CALIBRATED ? cell.predicted() : Double.NaN, delay(cell));
    }

    private double delay(Tally.Cell cell) {
        return cell.median(Tally.Figure.DELAY) / design.frameRate();
    }

    /** The smallest current of a curve from which on the rate always reaches the probability; NaN if none. */
    double smallest(List<StudyResult.Detection> curve, Function<StudyResult.Detection, Rate> rate) {
        List<StudyResult.Detection> played = curve.stream().filter(point -> point.detected().trials() > 0).toList();
        double missed = played.stream().filter(point -> rate.apply(point).value() < design.probability())
                .mapToDouble(StudyResult.Detection::current).max().orElse(0);
        return played.stream().mapToDouble(StudyResult.Detection::current).filter(current -> current > missed).min()
                .orElse(Double.NaN);
    }
}
