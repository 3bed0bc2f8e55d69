package org.openhif.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a meter plan can see.
 *
 * @param probability   of finding the smallest currents of the maps
 * @param window        seconds that the monitor is given
 * @param map           of the network as it is
 * @param contingencies a map after each
 * @param placement     null unless PMUs were to be placed
 */
public record DetectabilityResult(double probability, double window, DetectabilityMap map,
                                  List<DetectabilityMap> contingencies, @Nullable Placement placement) {
}
