package org.openhif.api;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import org.apache.commons.math3.complex.Complex;
import org.openhif.io.csv.FramesWriter;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A 10 kV feeder with uncoupled phases, solved here by a backward-forward sweep that shares no code with the product.
 * P and Q are read at every terminal on every phase, and V at S.
 *
 * <pre>
 *          SA           AB1
 *  G - S ------- A =========== B - LB
 *                |      AB2
 *                LA
 * </pre>
 *
 * @param twinOpen whether AB2 is open
 * @param amperes  of a fault on phase A of bus B
 */
public record TwinFeeder(boolean twinOpen, double amperes) {
    public static final TwinFeeder HEALTHY = new TwinFeeder(false, 0);
    public static final TwinFeeder FAULTED = new TwinFeeder(false, 5);
    public static final TwinFeeder SWITCHED = new TwinFeeder(true, 0);
    public static final MeterPlan PLAN = new MeterPlan(HEALTHY.measurements());
    private static final double SOURCE_VOLTS = 10e3 / 1.7320508075688772;

    public static Network network() {
        Network network = Network.create("twin", "test");
        for (String bus : List.of("S", "A", "B")) {
            VoltageLevel level = network.newVoltageLevel().setId("VL" + bus).setNominalV(10)
                    .setTopologyKind(TopologyKind.BUS_BREAKER).add();
            level.getBusBreakerView().newBus().setId(bus).add();
        }
        network.getVoltageLevel("VLS").newGenerator().setId("G").setBus("S").setMinP(0).setMaxP(10).setTargetP(1.2)
                .setTargetV(10).setVoltageRegulatorOn(true).add();
        network.getVoltageLevel("VLA").newLoad().setId("LA").setBus("A").setP0(0.3).setQ0(0.15).add();
        network.getVoltageLevel("VLB").newLoad().setId("LB").setBus("B").setP0(0.9).setQ0(0.3).add();
        line(network, "SA", 1);
        line(network, "AB1", 2);
        line(network, "AB2", 2);
        return network;
    }

    private static void line(Network network, String id, double r) {
        network.newLine().setId(id).setBus1(id.substring(0, 1)).setBus2(id.substring(1, 2)).setR(r).setX(2 * r).add();
    }

    /** Saves network.xiidm and meters.csv, and returns the options that name them. */
    public static List<Object> save(Path folder) {
        network().write("XIIDM", null, folder.resolve("network.xiidm"));
        MeasurementsFile.write(PLAN, folder.resolve("meters.csv"));
        return List.of("--case-file", folder.resolve("network.xiidm"), "--measurements-file",
                folder.resolve("meters.csv"));
    }

    public static String csv(List<Frame> frames) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        FramesWriter writer = new FramesWriter(bytes, PLAN);
        frames.forEach(writer::write);
        writer.flush();
        return bytes.toString(StandardCharsets.UTF_8);
    }

    public Frame exact(double time) {
        return new Frame(time, measurements().stream().mapToDouble(Measurement::value).toArray());
    }

    public Readings readings() {
        return Readings.of(PLAN).withFrames(List.of(exact(0)));
    }

    /** Noisy frames at 20 a second, from the start until just before the end. */
    public List<Frame> frames(int startSeconds, int endSeconds) {
        Random random = new Random(startSeconds);
        List<Measurement> exact = measurements();
        return IntStream.range(20 * startSeconds, 20 * endSeconds).mapToObj(n -> new Frame(n / 20.0, exact.stream()
                .mapToDouble(meter -> meter.value() + meter.sigma(meter.value()) * random.nextGaussian()).toArray()))
                .toList();
    }

    private List<Measurement> measurements() {
        List<Measurement> meters = new ArrayList<>();
        for (Phase phase : Phase.ALL) {
            Complex source = new Complex(SOURCE_VOLTS);
            Complex a = source;
            Complex b = source;
            Complex upper = Complex.ZERO;
            Complex lower = Complex.ZERO;
            Complex loadA = Complex.ZERO;
            Complex loadB = Complex.ZERO;
            for (int sweep = 0; sweep < 30; sweep++) {
                loadA = new Complex(100e3, 50e3).divide(a).conjugate();
                loadB = new Complex(300e3, 100e3).divide(b).conjugate();
                lower = loadB.add(b.multiply(phase == Phase.A ? amperes / b.abs() : 0));
                upper = lower.add(loadA);
                a = source.subtract(upper.multiply(new Complex(1, 2)));
                b = a.subtract(lower.multiply(new Complex(1, 2)).multiply(twinOpen ? 2 : 1));
            }
            meters.add(meter("V", "S", 0, phase, SOURCE_VOLTS / 1e3));
            meters.addAll(powers("G", 0, phase, source, upper.negate()));
            meters.addAll(powers("LA", 0, phase, a, loadA));
            meters.addAll(powers("LB", 0, phase, b, loadB));
            meters.addAll(powers("SA", 1, phase, source, upper));
            meters.addAll(powers("SA", 2, phase, a, upper.negate()));
            for (String line : List.of("AB1", "AB2")) {
                Complex share = lower.multiply(!twinOpen ? 0.5 : line.equals("AB1") ? 1 : 0);
                meters.addAll(powers(line, 1, phase, a, share));
                meters.addAll(powers(line, 2, phase, b, share.negate()));
            }
        }
        return meters;
    }

    private static List<Measurement> powers(String element, int side, Phase phase, Complex voltage, Complex current) {
        Complex power = voltage.multiply(current.conjugate()).divide(1e6);
        return List.of(meter("P", element, side, phase, power.getReal()),
                meter("Q", element, side, phase, power.getImaginary()));
    }

    /** Its id is like P:LB:A or Q:SA/1:C. */
    private static Measurement meter(String type, String element, int side, Phase phase, double value) {
        return new Measurement(type + ":" + element + (side == 0 ? "" : "/" + side) + ":" + phase, element, side,
                MeasuredPhase.of(phase), MeasurementType.valueOf(type), 1e-4, 0.5).withValue(value);
    }
}
