package org.openhif.io.c37118;

import org.openhif.io.csv.MeasurementsFile;
import org.openhif.io.csv.MeasurementsFile.Entry;
import org.openhif.io.csv.Names;
import org.openhif.model.Measurement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** How the channel column of a measurements file names a channel: STATION/CHANNEL. */
final class ChannelNames {
    private ChannelNames() {
    }

    /** A channel's position in a configuration, with the names that it answers to, the plainest first. */
    record Named(int station, int channel, List<String> names) {
    }

    /**
     * A station goes by its name or its ID code. Where those repeat, "2:" before it picks the second source, and
     * "#2" after a name picks the second of that name.
     */
    static List<Named> of(Configuration configuration, int source) {
        List<Named> all = new ArrayList<>();
        List<String> numberedStations = numbered(configuration.stations().stream().map(Station::name).toList());
        for (int s = 0; s < numberedStations.size(); s++) {
            Station station = configuration.stations().get(s);
            List<String> numberedChannels = numbered(station.channels().stream().map(Channel::name).toList());
            String prefix = source + 1 + ":";
            List<String> stations = List.of(station.name(), String.valueOf(station.id()), prefix + station.name(),
                    numberedStations.get(s), prefix + station.id(), prefix + numberedStations.get(s));
            for (int c = 0; c < numberedChannels.size(); c++) {
                List<String> channels = List.of(station.channels().get(c).name(), numberedChannels.get(c));
                all.add(new Named(s, c, channels.stream().flatMap(channel -> stations.stream()
                        .map(name -> name + "/" + channel)).distinct().toList()));
            }
        }
        return all;
    }

    private static List<String> numbered(List<String> names) {
        Map<String, Integer> seen = new HashMap<>();
        return names.stream().map(name -> name + "#" + seen.merge(key(name), 1, Integer::sum)).toList();
    }

    /** The form in which names are compared: in any letter case, and with any spaces around the slash. */
    static String key(String name) {
        return Arrays.stream(name.split("/", -1)).map(Names::fold).collect(Collectors.joining("/"));
    }

    /**
     * The channel of each meter. One that names none has its element as the station, with ":1" or ":2" for a side,
     * and a channel such as VA, IB, PC or VAB; V1, I1, P and Q stand for all phases, and V0 and IN for phase N. A
     * magnitude and an angle share their channel, and further meters at one place add "_2", "_3".
     */
    static List<String> of(MeasurementsFile meters) {
        Map<String, Integer> seen = new HashMap<>();
        List<String> names = new ArrayList<>();
        for (Entry entry : meters.entries()) {
            Measurement meter = entry.measurement();
            String name = meter.element().strip() + (meter.side() == 0 ? "" : ":" + meter.side()) + "/"
                    + channel(meter);
            int count = seen.merge(meter.type() + key(name), 1, Integer::sum);
            names.add(!entry.channel().isEmpty() ? entry.channel() : count == 1 ? name : name + "_" + count);
        }
        return names;
    }

    private static String channel(Measurement meter) {
        return meter.type().name().charAt(0) + switch (meter.phase()) {
            case ALL -> meter.type().isPower() ? "" : "1";
            case N -> meter.type().isVoltage() ? "0" : "N";
            default -> meter.phase().name();
        };
    }
}
