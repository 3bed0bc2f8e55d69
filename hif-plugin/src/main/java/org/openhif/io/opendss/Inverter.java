package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.stream.IntStream;

/** What a PV system or a store puts out in a snapshot, as kW + j kvar. */
final class Inverter {
    private Inverter() {
    }

    static Complex solar(Element pv, Deck deck) {
        double rating = pv.positive("kva", 500);
        double peak = pv.number("pmpp", 500);
        double panel = peak * pv.number("irradiance", 1) * curve(pv, "p-tcurve", pv.number("temperature", 25), deck);
        boolean running = panel >= rating * pv.number("%cutout", 20) / 100;
        if (running != panel >= rating * pv.number("%cutin", 20) / 100) {
            deck.notes().add("Between cut-in and cut-out, and taken to have been running", pv.id());
        }
        if (!running) {
            return pv.flag("varfollowinverter") ? Complex.ZERO : output(pv, 0, rating, rating, peak);
        }
        return output(pv, Math.min(panel * curve(pv, "effcurve", panel / rating, deck),
                peak * pv.number(pv.latest("%pmpp", "pctpmpp"), 100) / 100), rating, rating, peak);
    }

    /** A new capacity fills a store. It keeps its kW as a state and a share of the rating that it has so far. */
    static void set(Element store, String property, Value value) {
        store.put(property, value);
        if (property.equals("kwhrated")) {
            store.remove(key -> key.endsWith("stored"));
        } else if (property.equals("kw")) {
            double share = 100 * value.number() / store.positive("kwrated", 25);
            store.put("state", value.with(share > 0 ? "discharging" : share < 0 ? "charging" : "idling"));
            if (share != 0) {
                store.put(share > 0 ? "%discharge" : "%charge", Math.abs(share));
            }
        }
    }

    /** After each command, a store that is full stops charging, and one at its reserve stops discharging. */
    static void reconcile(Element store) {
        double charge = store.latest("kwhstored", "%stored").equals("kwhstored")
                ? 100 * store.get("kwhstored").number() / store.positive("kwhrated", 50) : store.number("%stored", 100);
        if (store.says("state", "c") ? charge >= 100
                : charge <= store.number("%reserve", store.has("kwhrated") ? 20 : 0)) {
            store.remove("state"::equals);
        }
    }

    static Complex stored(Element store) {
        double rated = store.positive("kwrated", 25);
        double asked = rated / 100 * (store.says("state", "d") ? store.number("%discharge", 100)
                : store.says("state", "c") ? -store.number("%charge", 100) : 0);
        double limit = rated * store.number("%kwrated", 100) / 100;
        if (limit < 0) {
            throw store.get("%kwrated").error("must not be negative");
        }
        return output(store, asked == 0 ? -rated * store.number("%idlingkw", 1) / 100
                : Math.clamp(asked, -limit, limit), store.positive("kva", rated), store.positive("kva", 25), rated);
    }

    /**
     * Within the inverter's rating, reactive power comes first unless the deck says otherwise.
     *
     * @param rating in kVA
     * @param limit  the most kvar, unless the deck gives that
     * @param rated  in kW
     */
    private static Complex output(Element unit, double kilowatts, double rating, double limit, double rated) {
        double kilovars = unit.latest("pf", "kvar").equals("kvar") ? unit.get("kvar").number()
                : LoadPart.reactive(unit, kilowatts, unit.number("pf", 1));
        double low = rated * unit.number("%pminkvarmax", 0) / 100;
        double ramp = Math.abs(kilowatts) < rated * unit.number("%pminnovars", 0) / 100 ? 0
                : Math.abs(kilowatts) < low ? Math.abs(kilowatts) / low : 1;
        double most = Math.abs(unit.number(unit.latest("kvarmax", "kvarlimit"), limit));
        double allowed = Math.clamp(kilovars, -ramp * Math.abs(unit.number("kvarmaxabs", most)), ramp * most);
        Complex power = new Complex(kilowatts, allowed);
        if (unit.flag("pfpriority") && ramp == 1 && allowed != kilovars) {
            power = new Complex(kilowatts, kilovars).multiply(allowed / kilovars);
        }
        if (power.abs() <= rating) {
            return power;
        }
        if (unit.flag("pfpriority")) {
            return power.multiply(rating / power.abs());
        }
        boolean wattsFirst = unit.flag("wattpriority");
        double first = Math.clamp(wattsFirst ? kilowatts : allowed, -rating, rating);
        double rest = Math.copySign(Math.sqrt(rating * rating - first * first), wattsFirst ? allowed : kilowatts);
        return wattsFirst ? new Complex(first, rest) : new Complex(rest, first);
    }

    /** An XYCurve, straight between its points and beyond its ends; 1 if the element names none. */
    private static double curve(Element element, String property, double x, Deck deck) {
        if (!element.has(property)) {
            return 1;
        }
        Element curve = deck.get("xycurve", element.get(property));
        curve.refuse("csvfile", "sngfile", "dblfile");
        double[] xs = coordinates(curve, "xarray", 0);
        double[] ys = coordinates(curve, "yarray", 1);
        int count = Math.min(curve.count("npts", xs.length, Value.MAX_ITEMS), Math.min(xs.length, ys.length));
        if (count == 0) {
            throw curve.error("it has no points");
        }
        int next = 1;
        while (next < count - 1 && xs[next] < x) {
            next++;
        }
        return count == 1 ? ys[0]
                : ys[next - 1] + (ys[next] - ys[next - 1]) * (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
    }

    private static double[] coordinates(Element curve, String array, int offset) {
        if (!curve.latest("points", array).equals("points")) {
            return curve.get(array).numbers();
        }
        double[] pairs = curve.get("points").numbers();
        return IntStream.range(0, pairs.length / 2).mapToDouble(k -> pairs[2 * k + offset]).toArray();
    }
}
