package org.openhif.model;

import java.util.List;

/**
 * A change in what the monitor can see.
 *
 * @param places where it is blind; while watching, no more than the supply side
 */
public record MonitorStatus(double time, Kind kind, String message, List<Place> places) {
    /** The monitor's state. */
    public enum Kind {
        /** Learning standing errors and noise; only large causes are found yet. */
        WARMING_UP,
        /** Watching every place, but for a supply side that no meter covers. */
        WATCHING,
        /** Watching all but the named places. */
        BLIND
    }
}
