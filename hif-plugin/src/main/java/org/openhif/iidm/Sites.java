package org.openhif.iidm;

import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The places of a grid where meters can stand, by the user's ids. */
final class Sites {
    private static final int MAX_SUGGESTIONS = 3;

    private final Map<String, List<Site>> elements = new HashMap<>();

    /**
     * A bus, or a terminal of some equipment.
     *
     * @param bus    where its voltage is read, or {@link Meter#DISCONNECTED}
     * @param ports  those whose currents it adds up
     * @param open   whether it is a disconnected terminal, which carries no current
     * @param phases the conductors that it has, open ones included
     */
    record Site(int bus, List<Port> ports, boolean open, Collection<Phase> phases) {
    }

    /** Adds an element's next side, or its only site. */
    void add(String element, Site site) {
        elements.computeIfAbsent(element, id -> new ArrayList<>(2)).add(site);
    }

    /** The sites of an element by side; none if it is unknown. */
    List<Site> of(String element) {
        return elements.getOrDefault(element, List.of());
    }

    Meter place(Measurement measurement) {
        Site site = site(measurement);
        MeasuredPhase read = measurement.phase();
        // A total or a residual current is the sum over the phases that are there.
        boolean sums = read == MeasuredPhase.ALL || read == MeasuredPhase.N && !measurement.type().isVoltage();
        for (Phase phase : sums ? List.<Phase>of() : read.conductors()) {
            if (!site.phases().contains(phase)) {
                throw error(measurement, "'" + measurement.element() + "' has no phase " + phase);
            }
        }
        if (measurement.type().isVoltage()) {
            return new Meter(measurement, site.bus(), List.of());
        }
        return site.open() ? new Meter(measurement, Meter.DISCONNECTED, List.of())
                : new Meter(measurement, site.bus(), site.ports());
    }

    private Site site(Measurement measurement) {
        String element = "'" + measurement.element() + "'";
        List<Site> sides = of(measurement.element());
        int side = measurement.side();
        if (sides.isEmpty()) {
            throw error(measurement, "the network has no bus, busbar section, branch or injection " + element
                    + suggestion(measurement.element()));
        }
        if (side > sides.size()) {
            throw error(measurement, element + " has no side " + side);
        }
        if (side == 0 && sides.size() > 1) {
            throw error(measurement, element + " needs a side, " + (sides.size() == 2 ? "1 or 2" : "1, 2 or 3"));
        }
        return sides.get(Math.max(side, 1) - 1);
    }

    /** The ids that differ only in letter case, or in the class that OpenDSS puts before a name. */
    private String suggestion(String unknown) {
        String name = unknown.toLowerCase(Locale.ROOT);
        List<String> near = elements.keySet().stream().filter(id -> {
            String lower = id.toLowerCase(Locale.ROOT);
            return lower.equals(name) || lower.substring(lower.indexOf('.') + 1).equals(name);
        }).sorted().limit(MAX_SUGGESTIONS).toList();
        return near.isEmpty() ? "" : "; did you mean '" + String.join("' or '", near) + "'?";
    }

    private static InputException error(Measurement measurement, String cause) {
        return new InputException("Measurement '" + measurement.id() + "': " + cause);
    }
}
