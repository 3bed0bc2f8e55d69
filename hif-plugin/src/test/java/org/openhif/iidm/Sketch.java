package org.openhif.iidm;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;

import java.util.stream.Stream;

/** Builds bus/breaker networks in few words, with one voltage level for each nominal voltage. Units are IIDM's. */
final class Sketch {
    final Network network = Network.create("sketch", "test");
    private final Substation substation = network.newSubstation().setId("station").add();

    /**
     * <pre>
     * G - S --- A --- B      10 kV; each line 1 + j2 ohm
     *           LA    LB     100 kW + 50 kvar and 300 kW + 100 kvar on each phase
     * </pre>
     */
    static Sketch feeder() {
        Sketch feeder = new Sketch().buses(10, "S", "A", "B");
        feeder.source("G", "S");
        feeder.line("S-A", "S", "A", 1, 2);
        feeder.line("A-B", "A", "B", 1, 2);
        feeder.load("LA", "A", 0.3, 0.15);
        feeder.load("LB", "B", 0.9, 0.3);
        return feeder;
    }

    Sketch buses(double kilovolts, String... ids) {
        String name = kilovolts + " kV";
        VoltageLevel level = network.getVoltageLevel(name) != null ? network.getVoltageLevel(name)
                : substation.newVoltageLevel().setId(name).setNominalV(kilovolts)
                        .setTopologyKind(TopologyKind.BUS_BREAKER).add();
        Stream.of(ids).forEach(id -> level.getBusBreakerView().newBus().setId(id).add());
        return this;
    }

    VoltageLevel level(String bus) {
        return ((com.powsybl.iidm.network.Bus) network.getIdentifiable(bus)).getVoltageLevel();
    }

    Generator source(String id, String bus) {
        return level(bus).newGenerator().setId(id).setBus(bus).setMinP(-1e3).setMaxP(1e3).setTargetP(0)
                .setVoltageRegulatorOn(true).setTargetV(level(bus).getNominalV()).add();
    }

    Generator solar(String id, String bus, double megawatts) {
        return level(bus).newGenerator().setId(id).setBus(bus).setMinP(0).setMaxP(1e4).setTargetP(megawatts)
                .setTargetQ(0).setVoltageRegulatorOn(false).add();
    }

    Load load(String id, String bus, double megawatts, double megavars) {
        return level(bus).newLoad().setId(id).setBus(bus).setP0(megawatts).setQ0(megavars).add();
    }

    ShuntCompensator capacitor(String id, String bus, double siemens) {
        return level(bus).newShuntCompensator().setId(id).setBus(bus).setSectionCount(1).newLinearModel()
                .setBPerSection(siemens).setMaximumSectionCount(2).add().add();
    }

    Line line(String id, String from, String to, double r, double x) {
        return network.newLine().setId(id).setBus1(from).setBus2(to).setR(r).setX(x).add();
    }

    Switch coupler(String id, String from, String to) {
        return level(from).getBusBreakerView().newSwitch().setId(id).setBus1(from).setBus2(to).add();
    }

    /** At the nominal ratio; ohms at side 2. */
    TwoWindingsTransformer transformer(String id, String from, String to, double r, double x) {
        return substation.newTwoWindingsTransformer().setId(id).setBus1(from).setBus2(to).setR(r).setX(x)
                .setRatedU1(level(from).getNominalV()).setRatedU2(level(to).getNominalV()).add();
    }

    Substation substation() {
        return substation;
    }
}
