package org.openhif.benchmark;

import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.LineFortescueAdder;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import org.apache.commons.math3.complex.Complex;

import java.util.ArrayList;
import java.util.List;

/**
 * A radial feeder with coupled phases. Bus 0 is the source, and every other bus comes after the one that feeds it.
 *
 * @param kv line to line
 */
record Feeder(double kv, List<Section> sections) {
    /** Zero-sequence over positive-sequence impedance, as on an overhead line. */
    static final double ZERO_SEQUENCE_RATIO = 3;
    private static final int GROUP = 10;
    private static final Section SOURCE = new Section(-1, Complex.ZERO, Complex.ZERO);

    /**
     * A bus with the line that feeds it.
     *
     * @param impedance positive sequence, in ohms
     * @param load      three-phase MVA
     */
    record Section(int parent, Complex impedance, Complex load) {
        boolean loaded() {
            return load.abs() > 0;
        }
    }

    /** Walks a radial network outwards from its generator. */
    static Feeder of(Network network) {
        Generator source = network.getGenerators().iterator().next();
        List<Section> sections = new ArrayList<>(List.of(SOURCE));
        List<Bus> buses = new ArrayList<>(List.of(source.getTerminal().getBusView().getBus()));
        for (int parent = 0; parent < buses.size(); parent++) {
            for (Line line : buses.get(parent).getLines()) {
                Bus first = line.getTerminal1().getBusView().getBus();
                Bus far = first == buses.get(parent) ? line.getTerminal2().getBusView().getBus() : first;
                if (far != null && !buses.contains(far)) {
                    buses.add(far);
                    sections.add(new Section(parent, new Complex(line.getR(), line.getX()), far.getLoadStream()
                            .map(load -> new Complex(load.getP0(), load.getQ0())).reduce(Complex.ZERO, Complex::add)));
                }
            }
        }
        return new Feeder(source.getTerminal().getVoltageLevel().getNominalV(), sections);
    }

    /** This feeder several times under one source. Multiples of ten hang in groups on ten trunk lines. */
    Feeder copies(int count) {
        if (count > GROUP && count % GROUP == 0) {
            return copies(count / GROUP).behind(sections.get(1).impedance().divide(count / GROUP)).copies(GROUP);
        }
        List<Section> all = new ArrayList<>(List.of(SOURCE));
        for (int copy = 0; copy < count; copy++) {
            graft(all, 0);
        }
        return new Feeder(kv, all);
    }

    private Feeder behind(Complex trunk) {
        List<Section> all = new ArrayList<>(List.of(SOURCE, new Section(0, trunk, Complex.ZERO)));
        graft(all, 1);
        return new Feeder(kv, all);
    }

    private void graft(List<Section> all, int root) {
        int shift = all.size() - 1;
        for (Section s : sections.subList(1, buses())) {
            all.add(new Section(s.parent() == 0 ? root : s.parent() + shift, s.impedance(), s.load()));
        }
    }

    int buses() {
        return sections.size();
    }

    static String busId(int bus) {
        return "B" + (bus + 1);
    }

    /** The generator at bus 0, else the load. */
    static String injectionId(int bus) {
        return (bus == 0 ? "G" : "LD") + (bus + 1);
    }

    /** The line that feeds a bus. */
    String lineId(int bus) {
        return "L" + (sections.get(bus).parent() + 1) + "-" + (bus + 1);
    }

    Network network() {
        Network network = Network.create("feeder", "benchmark");
        for (int bus = 0; bus < buses(); bus++) {
            VoltageLevel level = network.newVoltageLevel().setId("VL" + (bus + 1)).setNominalV(kv)
                    .setTopologyKind(TopologyKind.BUS_BREAKER).add();
            level.getBusBreakerView().newBus().setId(busId(bus)).add();
            if (bus == 0) {
                addSource(level);
            } else {
                addSection(level, bus);
            }
        }
        return network;
    }

    private void addSource(VoltageLevel level) {
        double demand = sections.stream().mapToDouble(section -> section.load().getReal()).sum();
        Generator source = level.newGenerator().setId(injectionId(0)).setBus(busId(0)).setMinP(0).setMaxP(2 * demand)
                .setTargetP(demand).setTargetV(kv).setVoltageRegulatorOn(true).add();
        SlackTerminal.reset(level, source.getTerminal());
    }

    private void addSection(VoltageLevel level, int bus) {
        Section section = sections.get(bus);
        if (section.loaded()) {
            level.newLoad().setId(injectionId(bus)).setBus(busId(bus))
                    .setP0(section.load().getReal()).setQ0(section.load().getImaginary()).add();
        }
        Complex z = section.impedance();
        level.getNetwork().newLine().setId(lineId(bus)).setBus1(busId(section.parent())).setBus2(busId(bus))
                .setR(z.getReal()).setX(z.getImaginary()).add()
                .newExtension(LineFortescueAdder.class)
                .withRz(ZERO_SEQUENCE_RATIO * z.getReal()).withXz(ZERO_SEQUENCE_RATIO * z.getImaginary()).add();
    }
}
