package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifMonitorGroup;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The command {@code hif-monitor}. */
@AutoService(Tool.class)
public final class HifMonitorTool extends HifTool {
    public HifMonitorTool() {
        super("hif-monitor", "Follow frames in time, and raise alarms on high-impedance faults",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv "
                        + "--frames-file frames.csv --state-file feeder.state");
    }

    @Override
    List<Option> options() {
        return Stream.of(MonitorJob.OPTIONS, Output.OPTIONS, List.of(FeederOptions.FILE)).flatMap(List::stream)
                .toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        List<FeederOptions> feeders = arguments.has(FeederOptions.FILE)
                ? FeederOptions.read(arguments, MonitorJob.OPTIONS, MonitorJob.WRITTEN) : List.of();
        boolean replay = !feeders.isEmpty() || MonitorJob.isReplay(arguments);
        for (FeederOptions feeder : feeders) {
            replay &= MonitorJob.isReplay(feeder.arguments());
        }
        try (Output<MonitorLayout.Line> output = open(arguments, new MonitorLayout(!feeders.isEmpty()), replay)) {
            try (Progress progress = Progress.besideOutput(arguments, "frames")) {
                if (feeders.isEmpty()) {
                    new MonitorJob(arguments, MonitorLayout.listener(output, "", arguments::timeFormat))
                            .run(output, progress, FrameSource::forEach);
                } else {
                    follow(feeders, replay ? HifMonitorGroup.replay() : HifMonitorGroup.live(), output, progress);
                }
            }
            output.commit();
        }
    }

    private static void follow(List<FeederOptions> feeders, HifMonitorGroup group, Output<MonitorLayout.Line> output,
                               Progress progress) {
        for (FeederOptions feeder : feeders) {
            group.add(MonitorLayout.listener(output, feeder.name(), feeder.arguments()::timeFormat), feed -> {
                try {
                    new MonitorJob(feeder.arguments(), feed).run(output, progress, feed::follow);
                } catch (ParseException | InputException e) {
                    throw new InputException(feeder.where() + ": " + e.getMessage(), e);
                }
            });
        }
        group.run();
    }

    /** A file grows as alarms happen. Only a plain replay, which can be repeated, replaces an earlier file. */
    private static Output<MonitorLayout.Line> open(Arguments arguments, MonitorLayout layout, boolean replay)
            throws ParseException {
        OutputFormat format = OutputFormat.of(arguments);
        Path file = arguments.outputPath(CommonOptions.OUTPUT_FILE).orElse(null);
        if (file == null || format == OutputFormat.JSON || replay && Files.exists(file)) {
            return Output.open(arguments, layout);
        }
        return new Output<>(Destination.growingFile(file), format, layout);
    }
}
