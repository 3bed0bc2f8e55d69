package org.openhif.io.opendss;

import com.powsybl.iidm.network.LoadAdder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openhif.iidm.extensions.VoltageBand;

/** A load at its nominal power. */
final class LoadPart implements Part {
    /** Marks a power factor that the deck gave the load itself. */
    static final String FACTOR_GIVEN = "#factorGiven";
    private static final String GIVEN_BY = "#givenBy";

    private final Element element;
    private final Legs legs;
    private final int model;
    private final double megawatts;
    private final double megavars;

    LoadPart(Element element, Deck deck) {
        this.element = element;
        LoadShapes.checkRead(element);
        legs = Legs.of(element);
        legs.noteMixed(element, deck.notes());
        model = element.count("model", 1, 8);
        if (model == 3 || model == 6 || model == 7) {
            deck.notes().add("Loads of model 3, 6 or 7, which outside their voltage band go on from the power at its"
                    + " edge", element.id());
        } else if (model == 8 && Arrays.stream(element.get("zipv").numbers()).skip(6).anyMatch(cutOff -> cutOff > 0)) {
            deck.notes().add("ZIP loads taken without their cut-off voltage", element.id());
        }
        double factor = element.says("status", "f", "e") ? 1 : deck.option("loadmult").map(Value::number).orElse(1.0);
        megawatts = element.number("kw", 10) * factor / 1e3;
        megavars = element.get("kvar").number() * (model == 6 || model == 7 ? 1 : factor) / 1e3;
    }

    /** A rating or an energy gives kW at once, with the power factor that the load has so far. */
    static void set(Element load, String property, Value value, LoadShapes shapes) {
        load.put(property, value);
        switch (property) {
            case "kw", "kva" -> load.put(GIVEN_BY, value.with(property));
            case "kvar" -> {
                load.put(GIVEN_BY, value.with(property));
                load.remove(FACTOR_GIVEN::equals);
            }
            case "pf" -> load.put(FACTOR_GIVEN, value);
            case "xfkva", "allocationfactor" -> {
                if (load.number("xfkva", 0) > 0) {
                    allocate(load, load.number("xfkva", 0) * load.number("allocationfactor", 0.5)
                            * Math.abs(load.number("pf", 0.88)), value);
                }
            }
            case "kwh", "kwhdays", "cfactor" -> allocate(load,
                    load.number("kwh", 0) / (24 * load.positive("kwhdays", 30)) * load.number("cfactor", 4), value);
            default -> { }
        }
        shapes.peak(load, property, value).ifPresent(peak -> {
            load.put("kw", peak.getReal());
            load.put("kvar", peak.getImaginary());
            load.put(GIVEN_BY, value.with(load.has(FACTOR_GIVEN) ? "kw" : "kvar"));
        });
    }

    private static void allocate(Element load, double kilowatts, Value cause) {
        load.put("kw", kilowatts);
        load.put(GIVEN_BY, cause.with("kw"));
    }

    /** After each command OpenDSS works out kW, kvar and power factor from the pair that was given last. */
    static void reconcile(Element load) {
        String given = load.find(GIVEN_BY).map(Value::text).orElse("kw");
        double factor = load.number("pf", 0.88);
        double kilowatts = given.equals("kva") ? load.get("kva").number() * Math.abs(factor) : load.number("kw", 10);
        if (given.equals("kvar")) {
            load.put("pf", statedFactor(kilowatts, load.get("kvar").number(), factor));
            return;
        }
        load.put("kw", kilowatts);
        load.put("kvar", reactive(load, kilowatts, factor));
    }

    /** The power factor that OpenDSS keeps for a later kW. It turns its sign once more if the kW are negative. */
    static double statedFactor(double active, double reactive, double otherwise) {
        return (active < 0 ? -1 : 1) * powerFactor(active, reactive, otherwise);
    }

    /** It is negative where the two powers differ in sign. */
    static double powerFactor(double active, double reactive, double otherwise) {
        double apparent = Math.hypot(active, reactive);
        return apparent == 0 ? otherwise : Math.abs(active) / apparent * (active * reactive < 0 ? -1 : 1);
    }

    static double reactive(Element element, double active, double powerFactor) {
        if (Math.abs(powerFactor) > 1 || powerFactor == 0 && active != 0) {
            throw element.error("a power factor of " + powerFactor + " gives no reactive power; give kvar after kW");
        }
        return active == 0 ? 0 : active * Math.sqrt(1 - powerFactor * powerFactor) / powerFactor;
    }

    @Override
    public void plan(Levels levels) {
        levels.planBus(legs.at().bus());
    }

    @Override
    public void add(Levels levels) {
        String bus = legs.at().bus();
        LoadAdder adder = Levels.attach(levels.level(bus).newLoad(), element, bus, legs.connected())
                .setP0(megawatts).setQ0(megavars);
        switch (model) {
            case 2 -> exponents(adder, 2, 2);
            case 3, 7 -> exponents(adder, 0, 2);
            case 4 -> exponents(adder, element.number("cvrwatts", 1), element.number("cvrvars", 2));
            case 5 -> exponents(adder, 1, 1);
            case 8 -> polynomial(adder);
            default -> { }
        }
        double max = element.positive("vmaxpu", 1.05);
        legs.connect(adder.add(), new VoltageBand<>(Legs.ratedVoltage(element),
                Math.min(element.number("vlowpu", 0.5), max), element.number("vminpu", 0.95), max, model == 4));
    }

    private static void exponents(LoadAdder adder, double active, double reactive) {
        adder.newExponentialModel().setNp(active).setNq(reactive).add();
    }

    /** IIDM wants shares that add up to 1, so their sum goes into the power. */
    private void polynomial(LoadAdder adder) {
        double[] zip = element.get("zipv").numbers();
        if (zip.length < 6) {
            throw element.get("zipv").error("needs the Z, I and P shares of both powers");
        }
        double p = zip[0] + zip[1] + zip[2];
        double q = zip[3] + zip[4] + zip[5];
        double[] shares = IntStream.range(0, 6).mapToDouble(k -> (k < 3 ? p : q) == 0 ? (k % 3 == 2 ? 1 : 0)
                : zip[k] / (k < 3 ? p : q)).toArray();
        adder.setP0(megawatts * p).setQ0(megavars * q).newZipModel().setC2p(shares[0]).setC1p(shares[1])
                .setC0p(shares[2]).setC2q(shares[3]).setC1q(shares[4]).setC0q(shares[5]).add();
    }
}
