package org.openhif.io.opendss;

import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.NetworkFactory;
import com.powsybl.iidm.serde.ExportOptions;
import com.powsybl.iidm.serde.NetworkSerDe;
import org.apache.commons.math3.complex.Complex;
import org.openhif.model.Phase;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Properties;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** Decks typed into a test, and what they solve to. */
final class Decks {
    /** A source of no impedance at bus s, with 1000 V from each phase to earth. */
    static final String SOURCE = "New Circuit.test bus1=s basekv=(3 sqrt) z1=[0 0]\n";

    private Decks() {
    }

    static Network read(String deck) {
        return read(deck, new Properties());
    }

    static Network read(String deck, Properties parameters) {
        ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("deck");
        source.putData("deck.dss", deck.getBytes(StandardCharsets.UTF_8));
        return new OpenDssImporter().importData(source, NetworkFactory.findDefault(), parameters);
    }

    /** Of the equipment that follows {@link #SOURCE}. */
    static Solution solve(String equipment) {
        return Solution.of(read(SOURCE + equipment)).orElseThrow();
    }

    /** V to earth at a node, written bus.1. */
    static Complex voltage(Solution solution, String node) {
        String[] parts = node.split("\\.");
        return solution.point().voltage(solution.model().bus(parts[0]).orElseThrow(),
                Phase.ALL.get(Integer.parseInt(parts[1]) - 1));
    }

    /** kW + j kvar that the source puts out. */
    static Complex supplied(Solution solution) {
        return solution.power(new Part.End("vsource.source.impedance", 1, new Nodes("s", List.of(1, 2, 3)), 3))
                .divide(-1e3);
    }

    static void assertClose(Complex expected, Complex actual, double tolerance) {
        assertEquals(0, expected.subtract(actual).abs(), tolerance, "expected " + expected + ", got " + actual);
    }

    /** All that a network holds, but for its date. */
    static String xml(Network network) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        NetworkSerDe.write(network.setCaseDate(ZonedDateTime.parse("2020-01-01T00:00:00Z")),
                new ExportOptions().setSorted(true), out);
        return out.toString(StandardCharsets.UTF_8);
    }
}
