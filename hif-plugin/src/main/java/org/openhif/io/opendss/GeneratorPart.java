package org.openhif.io.opendss;

import com.powsybl.iidm.network.EnergySource;
import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.VoltageLevel;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.extensions.VoltageBand;

/** A generator, a PV system or a store. */
final class GeneratorPart implements Part {
    private static final int CONSTANT_IMPEDANCE = 2;
    private static final int CONSTANT_VOLTAGE = 3;

    private final Element element;
    private final Legs legs;
    private final int model;
    /** MW + j Mvar put out. */
    private final Complex output;

    GeneratorPart(Element element, Deck deck) {
        this.element = element;
        LoadShapes.checkRead(element);
        legs = Legs.of(element);
        legs.noteMixed(element, deck.notes());
        model = element.count("model", 1, 7);
        if (model > (element.is("generator") ? CONSTANT_VOLTAGE : CONSTANT_IMPEDANCE) && model != 7) {
            throw element.error("model " + model + " is not modelled");
        }
        if (model == CONSTANT_VOLTAGE) {
            deck.notes().add("Generators that hold their voltage with no reactive limit", element.id());
        }
        if (model == 7 || element.flag("limitcurrent")) {
            deck.notes().add("Taken without their current limit", element.id());
        }
        if (element.flag("balanced")) {
            deck.notes().add("Given equal powers on their phases in place of balanced currents", element.id());
        }
        output = (switch (element.kind().name()) {
            case "pvsystem" -> Inverter.solar(element, deck);
            case "storage" -> Inverter.stored(element);
            default -> new Complex(element.number("kw", 1000), element.number("kvar", 60)).multiply(
                    element.says("status", "f") ? 1 : deck.option("genmult").map(Value::number).orElse(1.0));
        }).divide(1e3);
    }

    /** Of kvar and power factor, a generator keeps the one that was not given in step with the other. */
    static void set(Element generator, String property, Value value, LoadShapes shapes) {
        generator.put(property, value);
        shapes.peak(generator, property, value).ifPresent(peak -> {
            generator.put("kw", peak.getReal());
            set(generator, "kvar", value.with(peak.getImaginary()), shapes);
        });
        double kilowatts = generator.number("kw", 1000);
        if (property.equals("kvar")) {
            generator.put("pf", LoadPart.statedFactor(kilowatts, value.number(), 1));
        } else if ((property.equals("kw") || property.equals("pf")) && generator.number("pf", 0.88) != 0) {
            generator.put("kvar", LoadPart.reactive(generator, kilowatts, generator.number("pf", 0.88)));
        }
    }

    @Override
    public void plan(Levels levels) {
        levels.planBus(legs.at().bus());
    }

    @Override
    public void add(Levels levels) {
        String bus = legs.at().bus();
        VoltageLevel level = levels.level(bus);
        double megawatts = output.getReal();
        // A band of no width is a constant impedance.
        double min = model == CONSTANT_IMPEDANCE ? 1 : element.number("vminpu", 0.9);
        double max = model == CONSTANT_IMPEDANCE ? 1 : element.positive("vmaxpu", 1.1);
        if (element.is("storage")) {
            double rated = Math.max(element.positive("kwrated", 25) / 1e3, Math.abs(megawatts));
            legs.connect(Levels.attach(level.newBattery(), element, bus, legs.connected()).setMinP(-rated)
                    .setMaxP(rated).setTargetP(megawatts).setTargetQ(output.getImaginary()).add(),
                    new VoltageBand<>(Legs.ratedVoltage(element), 0, min, max));
            return;
        }
        double between = Legs.ratedVoltage(element) * (legs.legs().getFirst().to() == null ? Math.sqrt(3) : 1);
        Generator generator = Levels.attach(level.newGenerator(), element, bus, legs.connected())
                .setEnergySource(element.is("pvsystem") ? EnergySource.SOLAR : EnergySource.OTHER)
                .setMinP(Math.min(0, megawatts)).setMaxP(Math.max(megawatts, element.number("kva", 0) / 1e3))
                .setTargetP(megawatts).setTargetQ(output.getImaginary())
                .setVoltageRegulatorOn(model == CONSTANT_VOLTAGE).setTargetV(between * element.positive("vpu", 1))
                .add();
        legs.connect(generator, new VoltageBand<>(Legs.ratedVoltage(element), 0, min, max));
    }
}
