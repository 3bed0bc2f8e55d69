package org.openhif.model;

import java.util.List;

/**
 * What the readings of a frame determine, and which of them check each other.
 *
 * @param unobservable         live bus conductors whose voltage the readings leave open
 * @param deEnergized          bus conductors that no source feeds
 * @param criticalMeasurements readings that nothing checks: an error in one cannot be seen
 * @param criticalSets         groups of readings that only check each other: an error is seen but not placed
 * @param redundancy           global redundancy level GRL, readings over free states
 */
public record Observability(List<Place> unobservable, List<Place> deEnergized, List<String> criticalMeasurements,
                            List<List<String>> criticalSets, double redundancy) {
}
