package org.openhif.io.opendss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.openhif.io.opendss.Decks.assertClose;
import static org.openhif.io.opendss.Decks.voltage;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.serde.NetworkSerDe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Branch;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.EventsFile;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.Status;
import org.openhif.planning.Sensitivity;
import org.openhif.simulation.DefaultPlan;

/** An earth fault of 50 ohm on busbar b, which has 1000 V to earth, against the three sequence networks in series. */
class EarthingTest {
    /** 1 % and 6 % of 10 ohm. */
    private static final Complex SUPPLY = new Complex(0.1, 0.6);
    /** 2 % and 4 % of 0.5 kV squared over 10 kVA. */
    private static final Complex ZIGZAG = new Complex(0.5, 1);
    private static final String BUSBAR = Decks.SOURCE + """
            New Transformer.t buses=[s b.1.2.3.9] conns=[delta wye] kvs=[(3 sqrt) (3 sqrt)] kvas=[300 300] xhl=6
            ~ %loadloss=1
            New Capacitor.feeder1 bus1=b kv=(3 sqrt) kvar=3
            New Capacitor.feeder2 bus1=b kv=(3 sqrt) kvar=6
            New Reactor.fault bus1=b.1 phases=1 r=50 x=0
            New XfmrCode.zz phases=1 windings=2 kvs=[0.5 0.5] kvas=[10 10] xhl=4 %loadloss=2
            """;

    @TempDir
    private Path folder;

    /** Each unit has the buses of its two windings. */
    private static String bank(String units) {
        StringBuilder deck = new StringBuilder();
        char name = 'a';
        for (String buses : units.split("/", -1)) {
            deck.append("New Transformer.z").append(name++).append(" xfmrcode=zz buses=[").append(buses).append("]\n");
        }
        return deck.toString();
    }

    private static String zigzag() {
        return bank("b.1.11 b.4.12 / b.2.12 b.4.13 / b.3.13 b.4.11");
    }

    private static Complex through(Complex transformer, double conductance, double susceptance) {
        return transformer.add(new Complex(conductance, susceptance).reciprocal().multiply(3)).reciprocal();
    }

    /** @param earthing the zero-sequence siemens of the transformers at the busbar */
    private static void assertEarthFault(Network network, Complex earthing) {
        Complex cables = new Complex(0, 3e-3);
        Complex positive = SUPPLY.reciprocal().add(cables).reciprocal();
        Complex zero = earthing.add(cables).reciprocal();
        Complex third = positive.divide(SUPPLY).multiply(Complex.I.multiply(-Math.PI / 6).exp()).multiply(1000)
                .divide(positive.multiply(2).add(zero).add(3 * 50));
        Solution solution = Solution.of(network).orElseThrow();
        assertClose(third.multiply(3), voltage(solution, "b.1").divide(50), 1e-6);
        assertClose(third.multiply(zero).negate(), Stream.of("b.1", "b.2", "b.3").map(node -> voltage(solution, node))
                .reduce(Complex.ZERO, Complex::add).divide(3), 1e-4);
    }

    private static Network read(String equipment) {
        return Decks.read(BUSBAR + equipment.replace(";", "\n"));
    }

    private void tell(Network network, String row) throws IOException {
        new EventsFile(Files.writeString(folder.resolve("events.csv"), "time,element,action,value\n0," + row), network,
                warning -> { }).applyUntil(0);
    }

    @Test
    void aStarPointOnANodeOfItsOwnIsIsolated() {
        assertEarthFault(read(""), Complex.ZERO);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            New Reactor.n bus1=b.9 phases=1 r=20 x=0                                     | 0.05  | 0
            New Reactor.n bus1=b.0 bus2=b.9 phases=1 r=20 x=0                            | 0.05  | 0
            New Reactor.n bus1=b.9 bus2=b.0 phases=1 r=60 x=80                           | 0.006 | -0.008
            New Reactor.n bus1=b.9 phases=1 kv=1 kvar=10 rp=1000                         | 0.001 | -0.01
            New Reactor.n bus1=b.9 phases=1 x=100; New Reactor.r like=n bus1=b.9 r=500 x=0 | 0.002 | -0.01
            Edit Transformer.t wdg=2 rneut=60 xneut=80                                   | 0.006 | -0.008
            Edit Transformer.t wdg=2 rneut=500; New Reactor.n bus1=b.9 phases=1 x=100    | 0.002 | -0.01
            """)
    void allPathsFromTheSupplysStarPointAreInParallel(String earthing, double conductance, double susceptance) {
        assertEarthFault(read(earthing), through(SUPPLY, conductance, susceptance));
    }

    /** In both senses of rotation, with the windings in either order, and with both of a unit reversed. */
    @ParameterizedTest
    @ValueSource(strings = {"b.1.11 b.4.12 / b.2.12 b.4.13 / b.3.13 b.4.11",
        "b.2.6 b.4.5 / b.1.5 b.4.7 / b.3.7 b.4.6", "b.4.6 b.1.5 / b.6.2 b.7.4 / b.3.7 b.4.5",
        "b.1.4 b.5.6 / b.2.4 b.6.7 / b.3.4 b.7.5", "b.1.4 d.1.2 / b.2.4 d.2.3 / b.3.4 d.3.1",
        "b.1.4 b.5.6 / b.2.4 b.6.7 / b.4.3 b.5.7"})
    void threeUnitsMakeAZigzagOrAWyeWithAnIdleDelta(String units) {
        Network network = read(bank(units) + "New Reactor.n bus1=b.4 phases=1 x=100 rp=2000");
        assertEarthFault(network, through(ZIGZAG, 0.0005, -0.01));
        Branch branch = Solution.model(network).grid().branches().stream()
                .filter(any -> any.id().equals("transformer.za")).findFirst().orElseThrow();
        assertEquals(Branch.Kind.TRANSFORMER, branch.kind());
        assertEquals(3, branch.paths());
        assertThat(branch.setting()).endsWith("star point 10 A");
    }

    @Test
    void theDefaultPlanMetersAZigzagOnlyAtItsBusbarAndSeesEveryPlace() {
        Network network = read(zigzag() + "New Reactor.coil phases=1 bus1=b.4 x=0 r=20");
        MeterPlan plan = DefaultPlan.of(Solution.model(network).grid());
        assertThat(plan.measurements().stream().filter(meter -> meter.element().startsWith("transformer.za")))
                .hasSize(6).allMatch(meter -> meter.side() == 1);
        NetworkModel model = NetworkModel.threePhase(network, plan);
        PreparedModel prepared = PreparedModel.of(model.grid(), model.meters());
        Sensitivity sensitivity = new Sensitivity(prepared);
        assertEquals(Status.OK, sensitivity.linearise(prepared.nominalFrame()));
        assertThat(IntStream.range(0, sensitivity.places().size()).mapToObj(sensitivity::noiseFloor))
                .isNotEmpty().allMatch(Double::isFinite);
    }

    @Test
    void aZigzagMayBeEarthedSolidlyOrNotAtAll() {
        assertEarthFault(read(zigzag().replace("b.4.", "b.0.")), ZIGZAG.reciprocal());
        assertEarthFault(read(zigzag()), Complex.ZERO);
        assertEarthFault(read(zigzag().replace("b.4.", "b.0.") + "BatchEdit Transformer.z.* enabled=no"), Complex.ZERO);
    }

    @Test
    void theDeltaOfAnEarthingTransformerMayHaveAnyVoltage() {
        String coil = "New Reactor.n bus1=b.4 phases=1 x=100";
        assertEarthFault(read(bank("d.1.2 b.1.4 / d.2.3 b.2.4 / d.3.1 b.3.4")
                + "BatchEdit Transformer.z.* kvs=[0.1 0.5];" + coil), through(ZIGZAG, 0, -0.01));
        assertEarthFault(read("New Transformer.e buses=[b.1.2.3.4 d] conns=[wye delta] kvs=[(3 sqrt) 0.4]"
                + " kvas=[30 30] xhl=1 %loadloss=0.5;" + coil), through(ZIGZAG, 0, -0.01));
    }

    /** Each core takes 100 W at 500 V. A coil of a zigzag has 1000 V over sqrt 3, and one of a wye 1000 V. */
    @ParameterizedTest
    @CsvSource({"s.1.5 s.0.6 / s.2.6 s.0.7 / s.3.7 s.0.5, 0.4", "s.1.0 s.5.6 / s.2.0 s.6.7 / s.3.0 s.7.5, 1.2"})
    void theCoresKeepTheirLosses(String units, double kilowatts) {
        assertClose(new Complex(kilowatts), Decks.supplied(Decks.solve(
                "New XfmrCode.zz phases=1 kvs=[0.5 0.5] kvas=[10 10] %noloadloss=1\n" + bank(units))), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reactor.coil", "transformer.za"})
    void aCoilMovesUnderEitherNameAndItsResistorStays(String element) throws IOException {
        Network network = NetworkSerDe.copy(read(zigzag() + "New Reactor.Coil bus1=b.4 phases=1 x=100 rp=5000;"
                + "New Reactor.damper bus1=b.4 phases=1 r=1000 x=0"));
        tell(network, element + ",COIL,12");
        assertEarthFault(network, through(ZIGZAG, 0.001 + 0.012 / 50, -0.012));
        assertThatThrownBy(() -> tell(network, "reactor.coil,OPEN,"))
                .hasMessageEndingWith("'reactor.coil' is the coil of 'transformer.za', and takes only the action COIL");
    }

    @Test
    void coilsInParallelMoveOnlyAsAWhole() throws IOException {
        Network network = read("New Reactor.one bus1=b.9 phases=1 x=200; New Reactor.two bus1=b.9 phases=1 x=200");
        assertThatThrownBy(() -> tell(network, "reactor.one,COIL,8")).hasMessageContaining("name the transformer");
        tell(network, "transformer.t,COIL,8");
        assertEarthFault(network, through(SUPPLY, 0, -0.008));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            New Reactor.n bus1=b.8 phases=1 x=100          | that is no star point, left out: reactor.n
            Edit Transformer.t wdg=2 xneut=100             | Xneut has no effect without an Rneut
            Edit Transformer.t wdg=2 bus=b rneut=20        | Rneut and Xneut have no effect unless
            New Transformer.u phases=1 buses=[b.1.4 c.1] enabled=no | Disabled and left out: transformer.u
            """)
    void notesEarthingThatHasNoEffect(String equipment, String note) {
        assertThat(read(equipment).getProperty("opendss.notes")).contains(note);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Edit Transformer.zb buses=[b.2.12 b.13.4]      | polarity of transformer.za, transformer.zb
            Edit Transformer.zb buses=[b.1.12 b.4.13]      | check the nodes and polarity
            Edit Transformer.zb kvs=[0.5 0.4]              | only as three alike
            New Transformer.zd xfmrcode=zz buses=[b.4 c.1] | only as three alike
            Disable Transformer.zc                         | can only be switched together
            Edit Transformer.zb wdg=1 rneut=5              | transformer.zb: state the impedance of its star point as a
            New Reactor.n bus1=b.11 phases=1 x=100         | a reactor earths b.11, which is not its star point b.4
            Edit Transformer.t wdg=2 bus=b.1.2.3.4         | it shares the neutral b.4
            """)
    void refusesOtherWiring(String slip, String cause) {
        assertThatThrownBy(() -> read(zigzag() + slip)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @Test
    void refusesALoadOnTheDeltaOfThreeUnits() {
        assertThatThrownBy(() -> read(bank("b.1.4 d.1.2 / b.2.4 d.2.3 / b.3.4 d.3.1") + "New Load.a bus1=d conn=delta"))
                .hasMessageContaining("bus 'd' has other equipment");
    }
}
