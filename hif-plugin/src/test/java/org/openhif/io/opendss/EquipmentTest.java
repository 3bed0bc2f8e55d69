package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.model.StateEstimate;

import java.util.List;
import java.util.Objects;
import java.util.Properties;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.io.opendss.Decks.assertClose;
import static org.openhif.io.opendss.Decks.solve;
import static org.openhif.io.opendss.Decks.supplied;
import static org.openhif.io.opendss.Decks.voltage;

/** Circuits small enough to solve by hand, behind 1000 V. */
class EquipmentTest {
    /** 10 ohms from the phase to earth. */
    private static final String RESISTOR = " phases=1 kv=1 kw=100 kvar=0 model=2\n";

    private static Complex polar(double magnitude, double degrees) {
        return ComplexUtils.polar2Complex(magnitude, Math.toRadians(degrees));
    }

    /** A rating of 1/1.02 kV puts a load at 1.02 pu, 0.8 kV at 1.25 pu, and 1.25 kV at 0.8 pu. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kv=(1.02 inv) model=1                           | 100    | 50
            kv=(1.02 inv) model=2                           | 104.04 | 52.02
            kv=(1.02 inv) model=3                           | 100    | 52.02
            kv=(1.02 inv) model=4 cvrwatts=1 cvrvars=3      | 102    | 53.0604
            kv=(1.02 inv) model=5                           | 102    | 51
            kv=(1.02 inv) model=8 zipv=[.5 .25 .25 0 1 0 0] | 102.52 | 51
            kv=0.8 vmaxpu=1 model=1                         | 156.25 | 78.125
            kv=0.5 vmaxpu=1.25 model=5                      | 320    | 160
            kv=0.5 vmaxpu=1.25 model=4                      | 256    | 128
            kv=1.25 vminpu=0.9 vlowpu=0 model=4             | 79.012346 | 39.506173
            kv=4 model=1                                    | 6.25   | 3.125
            kv=1 kw=80 pf=-0.8                              | 80     | -60
            kv=1 kva=50 pf=0.6                              | 30     | 40
            kv=1 pf=0.8 xfkva=100 allocationfactor=0.5      | 40     | 30
            kv=1 kwh=7200 pf=1                              | 40     | 0
            kv=1 enabled=no                                 | 0      | 0
            """)
    void aLoadFollowsItsModel(String properties, double kilowatts, double kilovars) {
        assertClose(new Complex(kilowatts, kilovars),
                supplied(solve("New Load.a bus1=s.2 phases=1 kw=100 kvar=50 " + properties)), 1e-5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Capacitor.a bus1=s kv=(3 sqrt) kvar=300                          | 0    | -300
            Capacitor.a bus1=s kv=(3 sqrt) kvar=300 conn=delta               | 0    | -300
            Capacitor.a bus1=s bus2=s.4.4.4 kv=(3 sqrt) kvar=300             | 0    | -300
            Capacitor.a bus1=s.3 phases=1 kv=2 kvar=100                      | 0    | -25
            Capacitor.a bus1=s kv=(3 sqrt) kvar=300 numsteps=3 states=[1 1 0] | 0   | -200
            Reactor.a bus1=s.1 phases=1 r=3 x=4                              | 120  | 160
            Generator.a bus1=s kv=(3 sqrt) kw=80 pf=0.8                      | -80  | -60
            PVSystem.a bus1=s.1 phases=1 kv=1 kva=100 pmpp=90 irradiance=0.5 | -45  | 0
            PVSystem.a bus1=s.1 phases=1 kv=1 kva=100 pmpp=90 irradiance=0.1 | 0    | 0
            PVSystem.a bus1=s.1 phases=1 kv=1 kva=100 pmpp=100 kvar=60       | -80  | -60
            Storage.a bus1=s kv=(3 sqrt) kwrated=40 state=discharging        | -40  | 0
            Storage.a bus1=s kv=(3 sqrt) kwrated=40                          | 0.4  | 0
            """)
    void shuntEquipmentDrawsItsPower(String element, double kilowatts, double kilovars) {
        assertClose(new Complex(kilowatts, kilovars), supplied(solve("New " + element)), 1e-5);
    }

    @Test
    void theMultipliersSpareWhatIsFixed() {
        assertClose(new Complex(50 + 100 - 20, 0), supplied(solve("New Load.a bus1=s.1" + RESISTOR
                + "New Load.b bus1=s.1 status=fixed" + RESISTOR
                + "New Generator.g bus1=s kv=(3 sqrt) kw=10 pf=1\nSet loadmult=0.5 genmult=2")), 1e-5);
    }

    @Test
    void aSourceIsSetToTheDemandOfItsIsland() {
        Network network = Decks.read(Decks.SOURCE + """
                New Line.l bus1=s bus2=b
                New Load.a bus1=b kw=100
                New Generator.g bus1=b kw=30
                New Load.apart bus1=c kw=7""");

        assertEquals(0.07, network.getGenerator("vsource.source").getTargetP(), 1e-12);
    }

    @Test
    void aLoadBetweenTwoPhasesLeavesTheThirdAlone() {
        Solution solution = solve("""
                New Line.l bus1=s bus2=b r1=1 x1=0 r0=1 x0=0 c1=0 c0=0
                New Load.a bus1=b.1.2 phases=1 conn=delta kv=1 kw=125 kvar=0 model=2""");

        assertClose(polar(800 * Math.sqrt(3), 30), voltage(solution, "b.1").subtract(voltage(solution, "b.2")), 1e-6);
        assertClose(polar(1000, 120), voltage(solution, "b.3"), 1e-6);
    }

    /** Phase A meets (2 z1 + z0) / 3 = 10 ohms, and induces (z0 - z1) / 3 = 6 ohms times its 50 A in the others. */
    @ParameterizedTest
    @ValueSource(strings = {"r1=4 x1=0 r0=22 x0=0", "z1=[4 0] z0=[22 0]", "basemva=3 puz1=[4 0] puz0=[22 0]",
        "mvasc3=0.75 mvasc1=0.3 x1r1=0 x0r0=0", "isc3=250 isc1=100 x1r1=0 x0r0=0"})
    void aSourceHasItsSequenceImpedancesAndItsAngle(String impedances) {
        Solution solution = Solution.of(Decks.read("New Circuit.c bus1=s basekv=(3 sqrt) angle=30 " + impedances
                + "\nNew Load.a bus1=s.1" + RESISTOR)).orElseThrow();

        assertClose(polar(500, 30), voltage(solution, "s.1"), 1e-6);
        assertClose(polar(1000, -90).subtract(polar(300, 30)), voltage(solution, "s.2"), 1e-6);
    }

    @Test
    void anIdealSourceHasItsOwnImpedanceInPlaceOfTheShortCircuitData() {
        assertClose(new Complex(1000 / 1.1), voltage(solve("~ model=ideal basemva=3 puzideal=[1 0]\n"
                + "New Load.a bus1=s.1" + RESISTOR), "s.1"), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"wye wye, , 0", "delta wye, , -30", "wye delta, , -30", "delta wye, leadlag=lead, 30",
        "delta delta, , 0"})
    void aTransformerHasItsRatioImpedanceAndShift(String connections, String more, double degrees) {
        Solution solution = solve("New Transformer.t buses=[s b] kvs=[(3 sqrt) 0.4] kvas=[300 300] taps=[1 1.05] xhl=6"
                + " %loadloss=2 conns=[" + connections + "] " + Objects.toString(more, "")
                + "\nNew Load.a bus1=b conn=delta kv=0.42 kw=300 kvar=0 model=2");

        assertClose(polar(420 / Math.sqrt(3), degrees).divide(new Complex(1.02, 0.06)), voltage(solution, "b.1"), 1e-6);
    }

    /** The star legs are 0.01, 0.02 and 0.03 pu, and only the first half is loaded, with 1 pu. */
    @Test
    void aCentreTapHasOppositeHalves() {
        Solution solution = solve("""
                New Transformer.t phases=1 windings=3 buses=[s.1 b.1.0 b.0.2] kvs=[1 .12 .12] kvas=[10 10 10]
                ~ %rs=[0 0 0] xhl=3 xht=4 xlt=5
                New Load.a bus1=b.1 phases=1 kv=0.12 kw=10 kvar=0 model=2""");

        Complex current = new Complex(1, 0.03).reciprocal();
        assertClose(current.multiply(120), voltage(solution, "b.1"), 1e-6);
        assertClose(current.multiply(new Complex(1, 0.02)).multiply(-120), voltage(solution, "b.2"), 1e-6);
    }

    /** The same legs. The core, of 0.5 pu, loads the second winding; the third shows the star's voltage. */
    @Test
    void theCoreOfThreeWindingsLiesAcrossTheSecond() {
        Solution solution = solve("""
                New Transformer.t windings=3 buses=[s b c] kvs=[(3 sqrt) (3 sqrt) (3 sqrt)] %rs=[0 0 0]
                ~ xhl=3 xht=4 xlt=5 %imag=50""");

        assertClose(new Complex(1000 * 2 / 2.03), voltage(solution, "b.1"), 1e-6);
        assertClose(new Complex(1000 * 2.02 / 2.03), voltage(solution, "c.1"), 1e-6);
    }

    /** Two conductors of 3 ohms with 1 ohm between them make 2 ohms. */
    @Test
    void conductorsOnTheSameNodesAreInParallel() {
        Solution solution = solve("""
                New Linecode.c nphases=3 rmatrix=[3|1 3|0 0 3] xmatrix=[0|0 0|0 0 0] cmatrix=[0|0 0|0 0 0]
                New Line.l bus1=s.2 bus2=b.2 linecode=c phases=1
                New Load.a bus1=b.2""" + RESISTOR);

        assertClose(polar(1000 * 10 / 12.0, -120), voltage(solution, "b.2"), 1e-6);
        assertTrue(solution.network().getProperty("opendss.notes").contains("another size: line.l"));
    }

    @Test
    void aMisspeltBusIsNamedButNotOneBehindAnOpenLine() {
        String notes = Decks.read(Decks.SOURCE + """
                New Line.l bus1=s bus2=mill
                Open Line.l 1
                New Load.a bus1=mill
                New Load.b bus1=mil
                """).getProperty("opendss.notes");

        assertEquals("Buses that no branch joins to a source: mil", notes);
    }

    /** An earthed neutral of 4 ohms with 2 ohms to the phase leaves 3 - 2 * 2 / 4 ohms. */
    @Test
    void anEarthedNeutralIsReducedOut() {
        assertClose(new Complex(1000 * 10 / 12.0), voltage(solve("""
                New Line.l bus1=s.1.0 bus2=b.1.0 phases=2 rmatrix=[3|2 4] xmatrix=[0|0 0] cmatrix=[0|0 0]
                New Load.a bus1=b.1""" + RESISTOR), "b.1"), 1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ! closed                                             | 300
            Open Line.sw 2                                       | 0
            Open Line.sw 1 2                                     | 200
            Disable Line.sw                                      | 0
            New SwtControl.c switchedobj=Line.sw action=open     | 0
            New Fuse.f monitoredobj=Line.sw state=[open closed closed] | 200
            """)
    void aSwitchPassesWhatItsClosedPolesFeed(String command, double kilowatts) {
        assertEquals(kilowatts, supplied(solve("New Line.sw bus1=s bus2=b switch=yes\n"
                + "New Load.a bus1=b kv=(3 sqrt) kw=300 kvar=0 model=2\n" + command)).getReal(), 0.1);
    }

    /** With no load the relay sees 100 V and 0.625 V for each position, so only position 8 is within the band. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ! left to its control            | true  | 8
            Transformer.r.taps=[1 1.0125]    | true  | 2
            Transformer.r.taps=[1 1.0125]    | false | 8
            RegControl.c.tapnum=-3           | true  | -3
            Set controlmode=off              | true  | 0
            RegControl.c.vreg=130            | true  | 16
            Solve\\nSet controlmode=off      | true  | 8
            """)
    void aRegulatorKeepsTheDecksTapOrSettles(String commands, String keepingTaps, int position) {
        Properties parameters = new Properties();
        parameters.setProperty("opendss.import.keep-taps", keepingTaps);
        Network network = Decks.read(Decks.SOURCE + """
                New Transformer.r phases=1 buses=[s.1 b.1] kvs=[1 1]
                New RegControl.c transformer=r winding=2 vreg=105 band=1 ptratio=10
                """ + commands.translateEscapes(), parameters);

        assertEquals(position, network.getTwoWindingsTransformer("transformer.r").getRatioTapChanger()
                .getTapPosition());
        assertClose(new Complex(1000 + 6.25 * position), voltage(Solution.of(network).orElseThrow(), "b.1"), 1e-6);
    }

    /** The relay sees 100 V. */
    @ParameterizedTest
    @CsvSource({"90, 95, 1, 0", "105, 110, 0, 1", "95, 105, 0, 0", "95, 105, 1, 1"})
    void aCapacitorIsSwitchedByItsControl(double on, double off, int before, int after) {
        Network network = Decks.read(Decks.SOURCE + "New Capacitor.a bus1=s kv=(3 sqrt) kvar=30 states=[" + before
                + "]\nNew CapControl.c capacitor=a element=Capacitor.a type=voltage ptratio=10 on=" + on
                + " off=" + off);

        assertEquals(after, network.getShuntCompensator("capacitor.a").getSectionCount());
    }

    /** With capacitances of 2, 1 and 1 to earth, the phases are displaced by a quarter of the voltage of A. */
    @Test
    void theDefaultMetersShowTheDisplacementOfAnUnearthedZone() {
        Network network = Decks.read(Decks.SOURCE + """
                New Transformer.t buses=[s a] conns=[delta delta] kvs=[(3 sqrt) (3 sqrt)] xhl=0.01 %loadloss=0
                New Line.l bus1=a bus2=b rmatrix=[1|0 1|0 0 1] xmatrix=[0|0 0|0 0 0] cmatrix=[20|0 10|0 0 10]""");
        MeterPlan plan = HifSimulation.defaultPlan(network);
        List<Frame> frames = HifSimulation.frames(network, plan, Scenario.of(1, 0.01).withConditions(Conditions.EXACT));

        StateEstimate estimate = StateEstimation.run(network, Readings.of(plan).withFrames(frames)).last();

        assertEquals(0.75, estimate.buses().stream().filter(bus -> bus.id().equals("b") && bus.phase() == Phase.A)
                .findFirst().orElseThrow().v(), 1e-6);
    }

    @Test
    void aNominalVoltageIsTheNearestBaseUnlessThatIsAnotherLevel() {
        Network network = Decks.read(Decks.SOURCE + """
                New Transformer.a buses=[s a] kvs=[(3 sqrt) 13.2]
                New Transformer.b buses=[s b] kvs=[(3 sqrt) 0.48]
                Set voltagebases=[12.47 0.416]""");

        assertEquals(12.47, network.getVoltageLevel("level.a").getNominalV(), 1e-9);
        assertEquals(0.48, network.getVoltageLevel("level.b").getNominalV(), 1e-9);
    }
}
