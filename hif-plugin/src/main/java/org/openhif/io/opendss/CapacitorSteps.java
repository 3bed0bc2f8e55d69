package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The steps of a capacitor. Each has its own capacitance, filter and state, or else those of the first. */
final class CapacitorSteps {
    private static final int MAX_STEPS = 1000;
    private static final Set<String> OF_STEP = Set.of("kvar", "cuf", "r", "xl", "harm", "states");

    private CapacitorSteps() {
    }

    static void set(Element capacitor, String property, Value value, Notes notes) {
        if (OF_STEP.contains(property)) {
            List<Value> items = value.items();
            double[] numbers = items.stream().allMatch(Value::isNumber) ? value.numbers()
                    : new double[] {value.number()};
            if (property.equals("kvar") && Arrays.stream(numbers).distinct().count() > 1) {
                notes.add("Steps in kvar that are all as large as the first, as in OpenDSS", capacitor.id());
            }
            for (int step = 1; step <= count(capacitor); step++) {
                capacitor.put(Element.key(property, step), step <= numbers.length ? numbers[step - 1] : 0);
            }
        } else if (property.equals("numsteps") && count(capacitor) == 1) {
            capacitor.remove(key -> key.startsWith("states"));
            if (!isInMicrofarads(capacitor)) {
                divide(capacitor, value.integer(1, MAX_STEPS));
            }
        }
        capacitor.put(property, value);
    }

    /** Into steps that together make what it was. */
    private static void divide(Element capacitor, int steps) {
        capacitor.put(Element.key("kvar", 1), of(capacitor, "kvar", 1, 1200) / steps);
        Stream.of("r", "xl").forEach(ohms -> capacitor.put(Element.key(ohms, 1), of(capacitor, ohms, 1, 0) * steps));
    }

    private static boolean isInMicrofarads(Element capacitor) {
        return capacitor.latest("kvar", "cuf").equals("cuf");
    }

    /** 1 for a reactor. */
    static int count(Element element) {
        return element.count("numsteps", 1, MAX_STEPS);
    }

    private static double of(Element capacitor, String property, int step, double otherwise) {
        return capacitor.number(Element.key(property, step), capacitor.number(Element.key(property, 1), otherwise));
    }

    /** The steps, counted from 1, that are on, or those that are off. */
    static List<Integer> those(Element element, boolean on) {
        return IntStream.rangeClosed(1, count(element))
                .filter(step -> (element.number(Element.key("states", step), 1) == 1) == on).boxed().toList();
    }

    static void switchStep(Element capacitor, int step, boolean on) {
        capacitor.put(Element.key("states", step), on ? 1 : 0);
    }

    /** Siemens of one leg. The filter of a three-phase delta is in its lines, so a leg sees three times its ohms. */
    static Complex admittance(Element capacitor, int step, double frequency) {
        capacitor.refuse("cmatrix");
        double susceptance = isInMicrofarads(capacitor) ? 2e-6 * Math.PI * frequency * of(capacitor, "cuf", step, 0)
                : 1 / Reactances.fromRating(capacitor, of(capacitor, "kvar", 1, 1200));
        if (susceptance == 0) {
            return Complex.ZERO;
        }
        double harmonic = of(capacitor, "harm", step, 0);
        double filter = !capacitor.latest("xl", "harm").equals("harm") ? of(capacitor, "xl", step, 0)
                : harmonic == 0 ? 0 : 1 / (susceptance * harmonic * harmonic);
        double resistance = of(capacitor, "r", step, 0);
        Complex ohms = new Complex(resistance == 0 ? Math.abs(filter) / 1000 : resistance, filter);
        int deltaPhases = capacitor.isDelta("conn") ? Legs.phases(capacitor) : 1;
        if (deltaPhases == 2 && ohms.abs() > 0) {
            throw capacitor.error("a two-phase delta is modelled only without R, XL and Harm");
        }
        return ohms.multiply(deltaPhases).subtract(new Complex(0, 1 / susceptance)).reciprocal();
    }
}
