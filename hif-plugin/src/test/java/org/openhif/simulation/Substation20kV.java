package org.openhif.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.iidm.network.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.openhif.api.Readings;
import org.openhif.tools.Itools;

/** The substation of the examples, with its relays and each kind of star point. */
public enum Substation20kV {
    ISOLATED(""), RESISTOR("r=40 x=0"), COIL("r=3 x=121.5");

    private static final Path FOLDER = Itools.EXAMPLES.resolve("substation");

    private final String starPoint;

    Substation20kV(String starPoint) {
        this.starPoint = starPoint;
    }

    /** With some texts of the OpenDSS deck replaced, each by the one that follows it. */
    public Network network(String... edits) {
        try {
            String deck = Files.readString(FOLDER.resolve("network.dss"));
            deck = this == ISOLATED ? deck.replaceFirst("New Reactor.*", "") : deck.replace(COIL.starPoint, starPoint);
            for (int k = 0; k < edits.length; k += 2) {
                assertTrue(deck.contains(edits[k]), edits[k]);
                deck = deck.replace(edits[k], edits[k + 1]);
            }
            ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("network");
            source.putData("network.dss", deck.getBytes(StandardCharsets.UTF_8));
            return Network.read(source);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The buses and lines of the feeder that has one of them. */
    public static List<String> feederOf(String element) {
        return Stream.of(List.of("line.town1", "line.town2", "line.town3", "market", "harbour", "school"),
                List.of("line.valley1", "line.valley2", "line.valley3", "mill", "village", "dairy"),
                List.of("line.forest1", "line.forest2", "line.forest3", "line.forest4", "quarry", "ridge", "lodge",
                        "farm")).filter(feeder -> feeder.contains(element)).findFirst().orElseThrow();
    }

    /** The busbar's voltages and each feeder's currents, as phasors with their residuals. */
    public Rig rig() {
        return Rig.of(network(), Readings.read(FOLDER.resolve("relays.csv")).plan());
    }
}
