package org.openhif.planning;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.Frame;
import org.openhif.model.Observability;
import org.openhif.model.Place;
import org.openhif.model.Status;
import org.openhif.monitoring.Monitor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Maps how small a fault the meters can see at each place, from the model linearised at one frame. */
public final class Detectability {
    private Detectability() {
    }

    /** @param frame its readings set the operating point, and its missing ones are left out of the plan */
    public static DetectabilityMap map(PreparedModel model, Frame frame, @Nullable String contingency,
                                       DetectabilitySettings settings, int threads) {
        Probes probes = new Probes(model, frame, threads);
        Sensitivity sensitivity = probes.sensitivity();
        if (probes.status() == Status.NOT_CONVERGED) {
            return withoutPlaces(contingency, "No map: the state estimate does not converge.");
        }
        double inFrame = new DetectionPower(sensitivity.threshold(settings.falseAlarmProbability()))
                .score(settings.probability());
        double inWindow = Monitor.detectableScore(model, settings.monitor(), settings.frameRate(), settings.window(),
                settings.probability());
        LookAlikePlaces lookAlikes = new LookAlikePlaces(model.grid(), probes, inFrame);
        MeterLosses losses = settings.meterLoss() ? new MeterLosses(probes) : null;
        double[] tolerantFloors = sensitivity.tolerantFloors();
        List<DetectabilityMap.Entry> entries = new ArrayList<>();
        for (Place place : sensitivity.places()) {
            int index = entries.size();
            double floor = sensitivity.noiseFloor(index);
            entries.add(new DetectabilityMap.Entry(place.element(), place.phase(), floor,
                    inFrame * tolerantFloors[index], Math.max(settings.monitor().minimumCurrent(), inWindow * floor),
                    lookAlikes.of(index), losses == null ? null : losses.of(index)));
        }
        return new DetectabilityMap(contingency, probes.status(), summary(entries), entries,
                sensitivity.observability(), sensitivity.vulnerability());
    }

    /** The map of a topology that has no operating point. */
    public static DetectabilityMap withoutPlaces(@Nullable String contingency, String message) {
        return new DetectabilityMap(contingency, Status.NOT_CONVERGED, message, List.of(),
                new Observability(List.of(), List.of(), List.of(), List.of(), Double.NaN), Map.of());
    }

    private static String summary(List<DetectabilityMap.Entry> entries) {
        List<DetectabilityMap.Entry> seen = entries.stream().filter(entry -> !entry.blind())
                .sorted(Comparator.comparingDouble(DetectabilityMap.Entry::noiseFloor)).toList();
        if (seen.isEmpty()) {
            return entries.isEmpty() ? "Nothing is energised." : "All " + entries.size() + " places are blind.";
        }
        DetectabilityMap.Entry worst = seen.getLast();
        return String.format(Locale.ROOT, "%d of %d places are blind. Noise floors run from %.3f A to %.3f A (%s),"
                + " median %.3f A.", entries.size() - seen.size(), entries.size(), seen.getFirst().noiseFloor(),
                worst.noiseFloor(), new Place(worst.element(), worst.phase()), seen.get(seen.size() / 2).noiseFloor());
    }
}
