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
        boolean running = panel >= rating * Math.max(pv.number("%cutin", 20), pv.number("%cutout", 20)) / 100;
        if (!running) {
            return pv.flag("varfollowinverter") ? Complex.ZERO : output(pv, 0, rating, peak);
        }
        return output(pv, Math.min(panel * curve(pv, "effcurve", panel / rating, deck),
                peak * pv.number(pv.latest("%pmpp", "pctpmpp"), 100) / 100), rating, peak);
    }

    static Complex stored(Element store) {
        double rated = store.positive("kwrated", 25);
        double capacity = store.positive("kwhrated", 50);
        double charge = store.latest("kwhstored", "%stored", "kwhrated").equals("kwhstored")
                ? 100 * store.get("kwhstored").number() / capacity : store.number("%stored", 100);
        double asked = store.latest("kw", "state").equals("kw") ? store.get("kw").number()
                : store.says("state", "d") ? share(store, "%discharge", rated)
                : store.says("state", "c") ? -share(store, "%charge", rated) : 0;
        double limit = rated * store.number("%kwrated", 100) / 100;
        if (limit < 0) {
            throw store.get("%kwrated").error("must not be negative");
        }
        boolean idle = asked == 0 || (asked > 0 ? charge <= store.number("%reserve", 20) : charge >= 100);
        return output(store, idle ? -rated * store.number("%idlingkw", 1) / 100 : Math.clamp(asked, -limit, limit),
                store.positive("kva", rated), rated);
    }

    private static double share(Element store, String percent, double rated) {
        return store.latest("kw", percent).equals("kw") ? Math.abs(store.get("kw").number())
                : rated * store.number(percent, 100) / 100;
    }

    /** Within the inverter's rating, reactive power comes first unless the deck says otherwise. */
    private static Complex output(Element unit, double kilowatts, double rating, double rated) {
        double kilovars = unit.latest("pf", "kvar").equals("kvar") ? unit.get("kvar").number()
                : LoadPart.reactive(unit, kilowatts, unit.number("pf", 1));
        double low = rated * unit.number("%pminkvarmax", 0) / 100;
        double ramp = Math.abs(kilowatts) < rated * unit.number("%pminnovars", 0) / 100 ? 0
                : Math.abs(kilowatts) < low ? Math.abs(kilowatts) / low : 1;
        double most = Math.abs(unit.number(unit.latest("kvarmax", "kvarlimit"), rating));
        kilovars = Math.clamp(kilovars, -ramp * Math.abs(unit.number("kvarmaxabs", most)), ramp * most);
        Complex power = new Complex(kilowatts, kilovars);
        if (power.abs() <= rating) {
            return power;
        }
        if (unit.flag("pfpriority")) {
            return power.multiply(rating / power.abs());
        }
        boolean wattsFirst = unit.flag("wattpriority");
        double first = Math.clamp(wattsFirst ? kilowatts : kilovars, -rating, rating);
        double rest = Math.copySign(Math.sqrt(rating * rating - first * first), wattsFirst ? kilovars : kilowatts);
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
