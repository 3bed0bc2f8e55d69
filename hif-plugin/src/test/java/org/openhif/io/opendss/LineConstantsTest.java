package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.model.Phase;

import java.util.List;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** The geometries are configurations 601, 606 and 607 of the IEEE 13 feeder, against its published values a mile. */
class LineConstantsTest {
    private static final String OVERHEAD = """
            New WireData.phase gmrac=0.0313 gmrunits=ft diam=0.927 radunits=in rac=0.1859 runits=mi
            New WireData.neutral gmrac=0.00814 gmrunits=ft diam=0.563 radunits=in rac=0.592 runits=mi
            New LineSpacing.pole nconds=4 nphases=3 x=[2.5 0 7 4] h=[28 28 28 24] units=ft
            New LineGeometry.g nconds=4 nphases=3 reduce=yes
            ~ cond=1 wire=phase x=2.5 h=28 units=ft
            ~ cond=2 wire=phase x=0 h=28
            ~ cond=3 wire=phase x=7 h=28
            ~ cond=4 wire=neutral x=48 h=288 units=in
            """;

    private static PhaseImpedances line(String deck) {
        Network network = Decks.read(Decks.SOURCE + deck);
        return network.getLine("line.l").getExtension(PhaseImpedances.class);
    }

    /** The lower triangle by rows, as pairs of r and x. */
    private static void assertOhms(PhaseImpedances line, double tolerance, double... expected) {
        int next = 0;
        for (int k = 0; k < line.getPhases1().size(); k++) {
            for (int l = 0; l <= k; l++) {
                assertEquals(expected[next++], line.getR(k, l), tolerance, "r of " + k + ", " + l);
                assertEquals(expected[next++], line.getX(k, l), tolerance, "x of " + k + ", " + l);
            }
        }
        assertEquals(expected.length, next);
    }

    /** The published values use Carson's first terms, from which the other two models stay within 0.015 ohms. */
    @ParameterizedTest
    @CsvSource({"carson, geometry=g, 2e-4", "carson, spacing=pole wires=[phase phase phase neutral], 2e-4",
        "fullcarson, geometry=g, 0.015", "deri, geometry=g, 0.015"})
    void overheadLine(String earth, String layout, double tolerance) {
        PhaseImpedances line = line("Set earthmodel=" + earth + "\n" + OVERHEAD + "New Line.l bus1=s bus2=b " + layout
                + " length=5280 units=ft");

        assertOhms(line, tolerance, 0.3465, 1.0179, 0.1560, 0.5017, 0.3375, 1.0478, 0.1580, 0.4236, 0.1535, 0.3849,
                0.3414, 1.0348);
        assertEquals(6.2998e-6, line.getB(0, 0), 1e-8);
        assertEquals(-1.9958e-6, line.getB(0, 1), 1e-8);
        assertEquals(-0.7417e-6, line.getB(1, 2), 1e-8);
    }

    @Test
    void cablesWithConcentricNeutrals() {
        assertOhms(line("""
                Set earthmodel=carson
                New CNData.c gmrac=0.0171 gmrunits=ft diam=0.567 radunits=in rac=0.41 runits=mi k=13 diastrand=0.0641
                ~ gmrstrand=0.00208 rstrand=14.8722 diacable=1.29 diains=1.06 inslayer=0.22
                New LineSpacing.trench nconds=3 nphases=3 x=[0 0.5 1] h=[-4 -4 -4] units=ft
                New Line.l bus1=s bus2=b spacing=trench cncables=[c c c] length=1 units=mi"""),
                2e-3, 0.7982, 0.4463, 0.3192, 0.0328, 0.7891, 0.4041, 0.2849, -0.0143, 0.3192, 0.0328, 0.7982, 0.4463);
    }

    /** Each is half a kilometre of 2 + j4 ohms and 1000 nF a kilometre. */
    @ParameterizedTest
    @ValueSource(strings = {"linecode=c length=500 units=m", "length=500 units=m linecode=c", "linecode=c length=0.5",
        "linecode=c length=(500 0.3048 /) units=ft", "phases=1 r1=2 x1=4 c1=1000 length=0.5 units=km",
        "phases=1 rmatrix=[1] xmatrix=[2] cmatrix=[500]"})
    void lengthsAreConvertedToTheUnitOfTheData(String properties) {
        PhaseImpedances line = line("New Linecode.c nphases=1 rmatrix=[2] xmatrix=[4] cmatrix=[1000] units=km\n"
                + "New Line.l bus1=s.3 bus2=b.1 " + properties);

        assertOhms(line, 1e-12, 1, 2);
        assertEquals(2 * Math.PI * 60 * 500e-9, line.getB(0, 0), 1e-15);
        assertEquals(List.of(Phase.C), line.getPhases1());
        assertEquals(List.of(Phase.A), line.getPhases2());
    }

    @Test
    void sequenceValuesMakeATransposedLine() {
        assertOhms(line("New Line.l bus1=s bus2=b r1=1 x1=2 r0=4 x0=8"), 1e-12, 2, 4, 1, 2, 2, 4, 1, 2, 1, 2, 2, 4);
    }
}
