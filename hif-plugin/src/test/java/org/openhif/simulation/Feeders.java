package org.openhif.simulation;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.LoadAsymmetricalAdder;
import com.powsybl.iidm.network.extensions.LoadConnectionType;
import org.openhif.api.Readings;
import org.openhif.model.MeterPlan;
import org.openhif.tools.Itools;

/** Networks and meters for the tests of maps and studies. */
public final class Feeders {
    /** Phase to earth. */
    public static final double VOLTS = 12_000 / Math.sqrt(3);

    private Feeders() {
    }

    public static Network ieee33() {
        return Network.read(Itools.EXAMPLES.resolve("ieee33.xiidm"));
    }

    /** The paper's 195 meters a phase. */
    public static MeterPlan paperPlan() {
        return Readings.read(Itools.EXAMPLES.resolve("meters.csv")).plan();
    }

    /** A source G at B0. Each further bus Bk has a load LDk of 0.1 k MW, and a short line Lk from the given bus. */
    public static Network radial(int... parents) {
        Network network = Network.create("radial", "test");
        VoltageLevel level = network.newSubstation().setId("S").add().newVoltageLevel().setId("VL").setNominalV(12)
                .setTopologyKind(TopologyKind.BUS_BREAKER).add();
        level.getBusBreakerView().newBus().setId("B0").add();
        level.newGenerator().setId("G").setBus("B0").setMinP(-99).setMaxP(99).setTargetP(0).setTargetV(12)
                .setVoltageRegulatorOn(true).add();
        for (int k = 1; k <= parents.length; k++) {
            level.getBusBreakerView().newBus().setId("B" + k).add();
            level.newLoad().setId("LD" + k).setBus("B" + k).setP0(0.1 * k).setQ0(0.03 * k).add();
            network.newLine().setId("L" + k).setVoltageLevel1("VL").setBus1("B" + parents[k - 1])
                    .setVoltageLevel2("VL").setBus2("B" + k).setR(0.2).setX(0.1).add();
        }
        return network;
    }

    /** The same network with its loads between the phases, where they draw no zero-sequence current. */
    public static Network threeWire(Network network) {
        network.getLoads().forEach(load -> load.newExtension(LoadAsymmetricalAdder.class)
                .withConnectionType(LoadConnectionType.DELTA).add());
        return network;
    }
}
