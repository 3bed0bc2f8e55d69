package org.openhif.io.c37118;

import org.openhif.io.csv.Conversion;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.io.csv.Names;
import org.openhif.io.csv.ResidualForm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A meter plan as a stream of floating-point numbers, under the names that {@link ChannelMap} looks for. A magnitude
 * and an angle on one channel make a phasor; any other meter is an analog value in its own unit.
 */
final class ServedPlan {
    static final int ID = 1;
    private static final int TIME_BASE = 1_000_000;
    private static final int FORMAT = Station.POLAR | Station.FLOAT_PHASORS | Station.FLOAT_ANALOGS;

    private final MeasurementsFile file;
    private final Configuration configuration;
    /** For each station and channel, its meter or its two meters, the magnitude first. */
    private final List<List<int[]>> meters = new ArrayList<>();
    private final Conversion[] conversions;

    ServedPlan(MeasurementsFile file, double frameRate, double frequency) {
        this.file = file;
        this.conversions = new Conversion[file.entries().size()];
        if (frequency != 50 && frequency != 60) {
            throw new InputException("A PMU stream has a nominal frequency of 50 or 60 Hz, not " + frequency);
        }
        Map<String, Map<String, List<Integer>>> groups = new LinkedHashMap<>();
        List<String> names = ChannelNames.of(file);
        for (int meter = 0; meter < names.size(); meter++) {
            int slash = names.get(meter).lastIndexOf('/');
            if (slash < 0) {
                throw refusal(meter, "the channel " + Names.quote(names.get(meter)) + " is not STATION/CHANNEL");
            }
            groups.computeIfAbsent(names.get(meter).substring(0, slash).strip(), station -> new LinkedHashMap<>())
                    .computeIfAbsent(names.get(meter).substring(slash + 1).strip(), name -> new ArrayList<>())
                    .add(meter);
        }
        List<Station> stations = new ArrayList<>();
        // A station also answers to its ID code, which must not be the name of another.
        Iterator<Integer> ids = IntStream.iterate(1, id -> id + 1)
                .filter(id -> !groups.containsKey(String.valueOf(id))).iterator();
        groups.forEach((name, channels) -> stations.add(station(name, ids.next(), channels, (int) frequency)));
        this.configuration = new Configuration(ID, TIME_BASE, rate(frameRate), stations);
        if (configuration.dataBytes() > Message.MAX_BODY_BYTES) {
            throw new InputException(file.name() + ": " + names.size() + " meters need " + configuration.dataBytes()
                    + " bytes, and a PMU data frame holds " + Message.MAX_BODY_BYTES);
        }
    }

    private static int rate(double frameRate) {
        double rate = frameRate >= 1 ? frameRate : -1 / frameRate;
        if (Math.abs(rate - Math.rint(rate)) > 1e-6) {
            throw new InputException("A PMU stream has a whole number of frames a second, or of seconds a frame, not "
                    + frameRate + " frames a second");
        }
        return (int) Math.rint(rate);
    }

    private Station station(String name, int id, Map<String, List<Integer>> groups, int frequency) {
        List<Map.Entry<String, int[]>> sorted = groups.entrySet().stream()
                .map(group -> Map.entry(group.getKey(), magnitudeFirst(group.getValue())))
                .sorted(Comparator.comparing(group -> -group.getValue().length)).toList();
        meters.add(sorted.stream().map(Map.Entry::getValue).toList());
        List<Channel> channels = new ArrayList<>();
        for (Map.Entry<String, int[]> group : sorted) {
            channels.add(channel(group.getKey(), group.getValue()));
            for (int meter : group.getValue()) {
                conversions[meter] = ChannelMap.conversion(file.entries().get(meter), channels.getLast());
            }
        }
        return new Station(name, id, FORMAT, List.copyOf(channels), 0, frequency);
    }

    private int[] magnitudeFirst(List<Integer> group) {
        int[] sorted = group.stream().sorted(Comparator.comparing(meter -> measurement(meter).type()))
                .mapToInt(Integer::intValue).toArray();
        String types = Arrays.stream(sorted).mapToObj(meter -> measurement(meter).type().name())
                .collect(Collectors.joining(" "));
        if (sorted.length > 1 && !types.equals("V VA") && !types.equals("I IA")) {
            throw refusal(group.getLast(), "only a magnitude and its angle can be served on one channel");
        }
        return sorted;
    }

    private Channel channel(String name, int[] group) {
        if (group.length == 1) {
            return new Channel(name, Channel.Kind.ANALOG);
        }
        Measurement meter = measurement(group[0]);
        Channel.Kind kind = meter.type().isVoltage() ? Channel.Kind.VOLTAGE : Channel.Kind.CURRENT;
        // CFG-2 has no component, so the name must lead to the same form. The sum of the phases has none in CFG-3.
        ResidualForm form = ResidualChannels.form(file.entries().get(group[0]), new Channel(name, kind));
        int component = meter.phase().single().map(phase -> 4 + phase.ordinal())
                .orElse(meter.phase() == MeasuredPhase.ALL ? 1 : form == ResidualForm.ZERO_SEQUENCE ? 0 : -1);
        return new Channel(name, kind, 1, 0, component);
    }

    private double sent(Frame frame, int meter) {
        return conversions[meter].asGiven(frame.values()[meter]);
    }

    private Measurement measurement(int meter) {
        return file.entries().get(meter).measurement();
    }

    private InputException refusal(int meter, String cause) {
        return new InputException(file.locate(measurement(meter).id()) + ": " + cause);
    }

    Configuration configuration() {
        return configuration;
    }

    /** The data message of a frame, whose time counts from this second since 1970. */
    Message data(Frame frame, long startSecond) {
        ByteBuffer out = ByteBuffer.allocate(configuration.dataBytes());
        for (List<int[]> station : meters) {
            out.putChar((char) 0);
            station.stream().filter(group -> group.length == 2).forEach(group -> {
                out.putFloat((float) sent(frame, group[0]));
                out.putFloat((float) Math.toRadians(sent(frame, group[1])));
            });
            out.putInt(0); // the nominal frequency, and no change of it
            station.stream().filter(group -> group.length == 1)
                    .forEach(group -> out.putFloat((float) sent(frame, group[0])));
        }
        long counts = startSecond * TIME_BASE + Math.round(frame.time() * TIME_BASE);
        return new Message(Message.Type.DATA, ID, counts / TIME_BASE, 0, (int) (counts % TIME_BASE), out.array());
    }
}
