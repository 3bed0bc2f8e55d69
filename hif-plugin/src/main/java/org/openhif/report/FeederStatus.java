package org.openhif.report;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.openhif.io.SourceHealth;
import org.openhif.model.Alarm;
import org.openhif.model.FindingKind;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;
import org.openhif.model.TimeFormat;

/**
 * What one feeder's monitor knows at a moment.
 *
 * @param blindPlaces in the state WATCHING, no more than the supply side
 * @param cleared     the latest faults and open conductors that have ended, the newest first
 * @param justCleared whether the newest of them ended so lately that it still calls for attention
 * @param raised      the alarms of this run
 * @param detectable  for each place, the smallest fault in A that can be found now; infinite where none can
 * @param time        that of the last frame in seconds, on the frames' own clock; NaN before the first
 * @param silence     since the last frame, or since the start
 * @param topology    null until the network has been read, or if it could not be
 */
public record FeederStatus(String name, MonitorStatus.Kind state, String message, List<Place> blindPlaces,
                           List<Alarm> alarms, List<Alarm> cleared, boolean justCleared,
                           Map<FindingKind, Long> raised, Map<Place, Double> detectable, long frames, double time,
                           Duration silence, List<SourceHealth> sources, TimeFormat times,
                           @Nullable Feeder topology) {

    /** The watched places with their smallest faults in A, the least sensitive first. */
    public List<Map.Entry<Place, Double>> sensitivity() {
        Set<Place> blind = new HashSet<>(blindPlaces);
        return detectable.entrySet().stream()
                .filter(place -> Double.isFinite(place.getValue()) && !blind.contains(place.getKey()))
                .sorted(Map.Entry.<Place, Double>comparingByValue().reversed()).toList();
    }

    /** The smallest fault in A at the "best", "median" and "worst" watched place; empty if none is watched. */
    public Map<String, Double> sensitivityRange() {
        List<Map.Entry<Place, Double>> places = sensitivity();
        Map<String, Double> range = new LinkedHashMap<>();
        if (!places.isEmpty()) {
            range.put("best", places.getLast().getValue());
            range.put("median", places.get(places.size() / 2).getValue());
            range.put("worst", places.getFirst().getValue());
        }
        return range;
    }

    /** The same, but blind for a reason that the monitor has not said itself. */
    public FeederStatus blindEverywhere(String reason) {
        return new FeederStatus(name, MonitorStatus.Kind.BLIND, "Blind everywhere: " + reason,
                List.copyOf(detectable.keySet()), alarms, cleared, justCleared, raised, detectable, frames, time,
                silence, sources, times, topology);
    }

    /** How many places are watched; none during a warm-up. */
    public int watchedPlaces() {
        return state == MonitorStatus.Kind.WARMING_UP ? 0 : Math.max(0, detectable.size() - blindPlaces.size());
    }

    public boolean isBlindEverywhere() {
        return state == MonitorStatus.Kind.BLIND && blindPlaces.size() >= detectable.size();
    }

    /** Whether it watches, and is blind at no more than so many places. */
    public boolean isHealthy(int toleratedPlaces) {
        return state == MonitorStatus.Kind.WATCHING
                || state == MonitorStatus.Kind.BLIND && !isBlindEverywhere() && blindPlaces.size() <= toleratedPlaces;
    }
}
