package org.openhif.io.opendss;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A control that acts on a solved feeder. */
interface Control {
    /** Empty if it is content. */
    Optional<Action> sample(Solution solution);

    /**
     * What a control wants to do.
     *
     * @param delay seconds; the controls with the shortest act first, and the others look again
     */
    record Action(String id, double delay, Runnable change) {
    }

    /** The index of the phase that a property chooses: by its number, or as "max" or "min" of a magnitude. */
    static int chosen(Element control, String property, int phases, IntToDoubleFunction magnitude) {
        if (!control.says(property, "ma", "mi")) {
            int number = control.count(property, 1, Nodes.MAX_CONDUCTORS);
            return number > phases ? 0 : number - 1;
        }
        double sign = control.says(property, "ma") ? 1 : -1;
        return IntStream.range(0, phases).boxed()
                .max(Comparator.comparingDouble(k -> sign * magnitude.applyAsDouble(k))).orElseThrow();
    }
}
