package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.io.csv.Conversion;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.io.csv.MeasurementsFile.Entry;
import org.openhif.io.csv.Names;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns the sources' channels into the readings of a meter plan, by name, so that channels may move when a
 * configuration changes. A channel that cannot be mapped is an error at the start, and later on a notice.
 */
final class ChannelMap {
    private final MeasurementsFile file;
    private final List<String> names;
    private final List<? extends PmuSource> sources;
    private final List<Counters> counters;
    private final Consumer<String> notices;
    private final @Nullable Mapping[] mappings;
    private boolean started;

    private record Mapping(Configuration configuration, int[] meters, List<ChannelNames.Named> channels,
                           List<Conversion> conversions) {
    }

    ChannelMap(MeasurementsFile file, List<? extends PmuSource> sources, List<Counters> counters,
               Consumer<String> notices) {
        this.file = file;
        this.names = ChannelNames.of(file);
        this.sources = sources;
        this.counters = counters;
        this.notices = notices;
        this.mappings = new Mapping[sources.size()];
    }

    /** A phasor is in volts, amperes and degrees whatever the row's unit, and a positive sequence is phase to earth. */
    static Conversion conversion(Entry entry, Channel channel) {
        Measurement meter = entry.measurement();
        Conversion given = entry.conversion().as(ResidualChannels.form(entry, channel));
        double unit = meter.type() != MeasurementType.V ? 1
                : (meter.phase() == MeasuredPhase.ALL ? Math.sqrt(3) : 1) / 1000;
        return channel.isPhasor() ? new Conversion(meter.type(), unit, given.reversed(), given.form(), 0) : given;
    }

    /** From now on a channel that cannot be mapped is a notice. */
    void tolerate() {
        started = true;
    }

    /** The usable readings of a frame; none if its time stamp is not to be trusted. */
    Optional<Sample> sample(int source, DataFrame frame) {
        Mapping mapping = mappings[source];
        if (mapping == null || !mapping.configuration().equals(frame.configuration())) {
            mapping = map(source, frame.configuration());
        }
        double[] values = new double[mapping.meters().length];
        boolean flagged = false;
        for (int i = 0; i < values.length; i++) {
            ChannelNames.Named named = mapping.channels().get(i);
            Entry entry = file.entries().get(mapping.meters()[i]);
            Station station = frame.configuration().stations().get(named.station());
            Quality quality = frame.quality(named.station());
            boolean usable = quality.isDataUsable() && (!entry.measurement().type().isAngle()
                    || quality.isAngleUsable(station.frequency(), entry.measurement().stdDev()));
            flagged |= !usable;
            Block block = frame.blocks().get(named.station());
            boolean angle = entry.measurement().type().isAngle() && station.channels().get(named.channel()).isPhasor();
            double sent = (angle ? block.angles() : block.values())[named.channel()];
            values[i] = usable ? mapping.conversions().get(i).reading(sent) : Double.NaN;
        }
        counters.get(source).add(Counters.Kind.FLAGGED, flagged ? 1 : 0);
        return Quality.isStampUsable(frame.timeQuality()) ? Optional.of(
                new Sample(source, frame.stamp(), frame.configuration().period(), mapping.meters(), values))
                : Optional.empty();
    }

    private Mapping map(int source, Configuration configuration) {
        Map<String, Set<ChannelNames.Named>> byName = new HashMap<>();
        for (ChannelNames.Named named : ChannelNames.of(configuration, source)) {
            named.names().forEach(name -> byName.computeIfAbsent(ChannelNames.key(name), key -> new HashSet<>())
                    .add(named));
        }
        mappings[source] = null;
        BitSet taken = mapped();
        IntStream.Builder meters = IntStream.builder();
        List<ChannelNames.Named> channels = new ArrayList<>();
        List<Conversion> conversions = new ArrayList<>();
        for (int meter = 0; meter < names.size(); meter++) {
            Set<ChannelNames.Named> found = byName.getOrDefault(ChannelNames.key(names.get(meter)), Set.of());
            if (found.size() > (taken.get(meter) ? 0 : 1)) {
                refuse(meter, "is the name of several channels; pmu-channels lists a name for each");
            } else if (!found.isEmpty()) {
                ChannelNames.Named named = found.iterator().next();
                Channel channel = configuration.stations().get(named.station()).channels().get(named.channel());
                if (suits(meter, channel)) {
                    meters.add(meter);
                    channels.add(named);
                    conversions.add(conversion(file.entries().get(meter), channel));
                }
            }
        }
        Mapping mapping = new Mapping(configuration, meters.build().toArray(), channels, conversions);
        mappings[source] = mapping;
        if (Arrays.stream(mappings).allMatch(Objects::nonNull)) {
            checkComplete();
        }
        return mapping;
    }

    /** Some devices declare every phasor a voltage, so the declared kind is no reason to refuse. */
    private boolean suits(int meter, Channel channel) {
        MeasurementType type = file.entries().get(meter).measurement().type();
        if (channel.isPhasor() && type.isPower()) {
            refuse(meter, "is a phasor, which gives V, VA, I or IA, not " + type);
            return false;
        }
        if (channel.isPhasor() && !type.isAngle() && type.isVoltage() != (channel.kind() == Channel.Kind.VOLTAGE)) {
            notices.accept(about(meter) + "is declared a " + channel.kind().name().toLowerCase(Locale.ROOT)
                    + ", and is read as " + type + " all the same");
        }
        ResidualChannels.assumption(file.entries().get(meter), channel)
                .ifPresent(assumed -> notices.accept(about(meter) + assumed));
        return true;
    }

    private BitSet mapped() {
        BitSet mapped = new BitSet();
        Arrays.stream(mappings).filter(Objects::nonNull).flatMapToInt(mapping -> IntStream.of(mapping.meters()))
                .forEach(mapped::set);
        return mapped;
    }

    private void checkComplete() {
        BitSet mapped = mapped();
        List<String> absent = new ArrayList<>();
        for (int meter = mapped.nextClearBit(0); meter < names.size(); meter = mapped.nextClearBit(meter + 1)) {
            Entry entry = file.entries().get(meter);
            if (!started && !entry.channel().isEmpty()) {
                refuse(meter, "is not among the channels of " + sourceNames() + "; pmu-channels lists them");
            } else if (entry.measurement().origin() == Origin.METER) {
                absent.add(entry.measurement().id());
            }
        }
        if (mapped.isEmpty() && !started) {
            throw new InputException(file.name() + ": no measurement has a channel of " + sourceNames()
                    + "; pmu-channels writes a measurements file with a channel column");
        }
        if (!absent.isEmpty()) {
            notices.accept(file.name() + ": no channel for " + Names.some(absent) + "; taken as missing");
        }
        started = true;
    }

    private String sourceNames() {
        return sources.stream().map(Object::toString).collect(Collectors.joining(" or "));
    }

    private String about(int meter) {
        return file.locate(file.entries().get(meter).measurement().id()) + ": the channel "
                + Names.quote(names.get(meter)) + " ";
    }

    private void refuse(int meter, String cause) {
        if (!started) {
            throw new InputException(about(meter) + cause);
        }
        notices.accept(about(meter) + cause);
    }
}
