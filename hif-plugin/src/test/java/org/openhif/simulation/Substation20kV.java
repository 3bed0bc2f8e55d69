package org.openhif.simulation;

import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.iidm.network.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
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

    public Network network() {
        return network(starPoint);
    }

    /** @param impedance from the star point to earth, as OpenDSS states it; empty for none */
    public static Network network(String impedance) {
        try {
            String deck = Files.readString(FOLDER.resolve("network.dss"));
            ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("network");
            source.putData("network.dss", (impedance.isEmpty() ? deck.replaceFirst("New Reactor.*", "")
                    : deck.replace(COIL.starPoint, impedance)).getBytes(StandardCharsets.UTF_8));
            return Network.read(source);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The busbar's voltages and each feeder's currents, as phasors with their residuals. */
    public Rig rig() {
        return Rig.of(network(), Readings.read(FOLDER.resolve("relays.csv")).plan());
    }
}
