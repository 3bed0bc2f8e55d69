package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.io.AtomicFile;
import org.openhif.io.c37118.Channel;
import org.openhif.io.c37118.Configuration;
import org.openhif.io.c37118.MeasurementsDraft;
import org.openhif.io.c37118.PmuSource;
import org.openhif.io.c37118.Survey;
import org.openhif.io.c37118.Timing;
import org.openhif.model.InputException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Lists the channels of PMU streams, and drafts the measurements file that maps them to the network. */
@AutoService(Tool.class)
public final class PmuChannelsTool extends HifTool {
    private static final Option DRAFT = CommonOptions.valued("output-measurements-file", "FILE",
            "write a measurements file with these channels, for you to complete; it must not exist yet");
    private static final Option RECORDING = CommonOptions.valued("output-recording-file", "FILE",
            "record one live source, for a later replay");
    private static final Option SECONDS = CommonOptions.valued("record-seconds", "SECONDS",
            "how long to record (default: 60)");

    public PmuChannelsTool() {
        super("pmu-channels", "List the channels of IEEE C37.118.2 streams and draft their measurements file",
                "--pmu-source tcp://localhost:4712/1 --output-measurements-file pmu-meters.csv");
    }

    @Override
    List<Option> options() {
        return List.of(PmuOptions.SOURCE, DRAFT, RECORDING, SECONDS);
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        List<PmuSource> sources = PmuOptions.sources(arguments);
        if (sources.isEmpty()) {
            throw new ParseException("Missing required option: pmu-source");
        }
        Optional<Path> draft = arguments.outputPath(DRAFT);
        if (draft.isPresent() && Files.isRegularFile(draft.get())) {
            throw new InputException(draft.get() + ": exists, and may hold your work; name another file");
        }
        Duration duration = PmuOptions.seconds(arguments, SECONDS, Duration.ofDays(1)).orElse(Duration.ofMinutes(1));
        Optional<Path> recording = arguments.outputPath(RECORDING);
        if (recording.isPresent() && (sources.size() > 1 || !(sources.getFirst() instanceof PmuSource.Live))) {
            throw new ParseException("--output-recording-file needs exactly one live --pmu-source");
        }
        List<Survey.Listing> listings = Survey.of(sources, Timing.DEFAULT);
        listings.stream().collect(Collectors.groupingBy(Survey.Listing::source, LinkedHashMap::new,
                Collectors.toList())).values().forEach(ofSource -> arguments.out().print(text(ofSource)));
        draft.ifPresent(file -> {
            AtomicFile.writeString(file, MeasurementsDraft.of(listings));
            arguments.out().println("Wrote " + file + ". Fill in element and side, replace each ?, check the standard "
                    + "deviations, and delete the rows that you do not need.");
        });
        recording.ifPresent(file -> {
            Survey.record((PmuSource.Live) sources.getFirst(), Timing.DEFAULT, duration, file);
            arguments.out().println("Wrote " + file + ".");
        });
    }

    private static String text(List<Survey.Listing> listings) {
        Table table = new Table("channel", "ID code", "kind", "value", "unit", "angle (degrees)", "status");
        for (Survey.Listing listing : listings) {
            Channel.Kind kind = listing.channel().kind();
            table.row(listing.name(), listing.station().id(), kind.name().toLowerCase(Locale.ROOT),
                    Table.fixed(listing.value(), 3), switch (kind) {
                        case VOLTAGE -> "V";
                        case CURRENT -> "A";
                        case ANALOG -> "";
                    }, Table.fixed(listing.angle(), 3), listing.quality());
        }
        Configuration configuration = listings.getFirst().configuration();
        int rate = configuration.rate();
        return Table.plain(listings.getFirst().source() + ": ID code " + configuration.id() + ", "
                + (rate >= 0 ? rate + " frames a second" : "a frame every " + -rate + " s") + ", "
                + listings.getFirst().station().frequency() + " Hz") + "\n" + table + "\n";
    }
}
