package org.openhif.model;

import java.util.List;
import java.util.Objects;

/**
 * What the readings of a frame determine, and which of them check each other.
 *
 * @param unobservable         live bus conductors whose voltage the readings leave open
 * @param deEnergized          bus conductors that no source feeds
 * @param criticalMeasurements readings that nothing checks: an error in one cannot be seen
 * @param criticalSets         groups of readings that only check each other: an error is seen but not placed
 * @param redundancy           global redundancy level GRL, readings over free states
 * @param areas                the estimated parts that have an angle reference of their own
 */
public record Observability(List<Place> unobservable, List<Place> deEnergized, List<String> criticalMeasurements,
                            List<List<String>> criticalSets, double redundancy, List<Area> areas) {

    public Observability {
        areas = Objects.requireNonNullElse(areas, List.of()); // older files have none
    }

    public Observability(List<Place> unobservable, List<Place> deEnergized, List<String> criticalMeasurements,
                         List<List<String>> criticalSets, double redundancy) {
        this(unobservable, deEnergized, criticalMeasurements, criticalSets, redundancy, List.of());
    }
}
