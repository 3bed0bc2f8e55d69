package org.openhif.plugin;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * A feeder B1 - B2 - B3 with a voltage and a current phasor on each phase of each bus, solved by a sweep that shares no
 * code with the product. The current at B1 is that of its line, and elsewhere that of the load.
 */
final class ThreeBuses {
    static final int RATE = 25;
    static final int BUSES = 3;
    /** Those of a bus: three voltages, then three currents. */
    static final List<String> CHANNELS = List.of("VA", "VB", "VC", "IA", "IB", "IC");
    private static final Complex IMPEDANCE = new Complex(0.5, 1);
    private static final Complex LOAD = new Complex(300e3, 100e3);
    private static final double KILOVOLTS = 12;

    private ThreeBuses() {
    }

    /** Saves the network, its meters and a short warm-up, and gives the options that name them. */
    static List<Object> save(Path folder, String middleBus) throws IOException {
        List<String> buses = List.of("B1", middleBus, "B3");
        Network network = Network.create("three", "test");
        StringBuilder meters = new StringBuilder("id,element,side,phase,type,std_dev,std_dev_percent,channel\n");
        for (int bus = 0; bus < BUSES; bus++) {
            VoltageLevel level = network.newVoltageLevel().setId("VL" + bus).setNominalV(KILOVOLTS)
                    .setTopologyKind(TopologyKind.BUS_BREAKER).add();
            level.getBusBreakerView().newBus().setId(buses.get(bus)).add();
            if (bus == 0) {
                level.newGenerator().setId("G").setBus("B1").setMinP(0).setMaxP(10).setTargetP(2).setTargetV(KILOVOLTS)
                        .setVoltageRegulatorOn(true).add();
            } else {
                level.newLoad().setId("LD" + bus).setBus(buses.get(bus)).setP0(3e-6 * LOAD.getReal())
                        .setQ0(3e-6 * LOAD.getImaginary()).add();
                network.newLine().setId("L" + bus).setBus1(buses.get(bus - 1)).setBus2(buses.get(bus))
                        .setR(IMPEDANCE.getReal()).setX(IMPEDANCE.getImaginary()).add();
            }
            for (String channel : CHANNELS) {
                String site = channel.startsWith("V") ? buses.get(bus) + "," : bus == 0 ? "L1,1" : "LD" + bus + ",";
                meters.append("%1$s%2$d,%3$s,%4$s,%5$s,,0.1,S%2$d/%1$s\n%1$s%2$da,%3$s,%4$s,%5$sA,0.05,,S%2$d/%1$s\n"
                        .formatted(channel, bus, site, channel.charAt(1), channel.charAt(0)));
            }
        }
        network.write("XIIDM", null, folder.resolve("network.xiidm"));
        return List.of("--case-file", folder.resolve("network.xiidm"),
                "--measurements-file", Files.writeString(folder.resolve("meters.csv"), meters),
                "--parameters-file", Files.writeString(folder.resolve("parameters.json"), "{\"warmUpSeconds\": 2}"));
    }

    /** Noisy phasors in V and A, by bus and channel, with a fault of so many amperes on phase A of the middle bus. */
    static Complex[][] phasors(double amperes, Random noise) {
        Complex[][] phasors = new Complex[BUSES][CHANNELS.size()];
        for (int phase = 0; phase < 3; phase++) {
            Complex[] v = new Complex[BUSES];
            Complex[] i = new Complex[BUSES];
            Arrays.fill(v, ComplexUtils.polar2Complex(1e3 * KILOVOLTS / Math.sqrt(3), -phase * 2 * Math.PI / 3));
            for (int sweep = 0; sweep < 8; sweep++) {
                i[1] = LOAD.divide(v[1]).conjugate();
                i[2] = LOAD.divide(v[2]).conjugate();
                i[0] = i[1].add(i[2]).add(v[1].multiply(phase == 0 ? amperes / v[1].abs() : 0));
                v[1] = v[0].subtract(IMPEDANCE.multiply(i[0]));
                v[2] = v[1].subtract(IMPEDANCE.multiply(i[2]));
            }
            for (int bus = 0; bus < BUSES; bus++) {
                phasors[bus][phase] = noisy(v[bus], noise);
                phasors[bus][3 + phase] = noisy(i[bus], noise);
            }
        }
        return phasors;
    }

    private static Complex noisy(Complex exact, Random noise) {
        return exact.multiply(ComplexUtils.polar2Complex(noise.nextGaussian(1, 1e-3),
                Math.toRadians(noise.nextGaussian(0, 0.05))));
    }

    static String header() {
        return IntStream.range(0, BUSES).boxed()
                .flatMap(bus -> CHANNELS.stream().map(channel -> channel + bus + "," + channel + bus + "a"))
                .collect(Collectors.joining(",", "time,", "\n"));
    }

    static String row(double time, Complex[][] phasors) {
        StringBuilder row = new StringBuilder(String.format(Locale.ROOT, "%.3f", time));
        for (Complex[] bus : phasors) {
            for (int channel = 0; channel < bus.length; channel++) {
                row.append(',').append((float) (bus[channel].abs() / (channel < 3 ? 1e3 : 1))).append(',')
                        .append((float) Math.toDegrees(bus[channel].getArgument()));
            }
        }
        return row + "\n";
    }
}
