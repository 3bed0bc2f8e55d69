package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.commons.PowsyblException;
import com.powsybl.tools.Tool;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifMonitorGroup;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;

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
        return Stream.of(MonitorJob.OPTIONS, Output.OPTIONS, List.of(FeederOptions.FILE, StatusServer.OPTION))
                .flatMap(List::stream).toList();
    }

    @Override
    @SuppressWarnings("try") // the server works by being open
    void run(Arguments arguments) throws ParseException {
        boolean several = arguments.has(FeederOptions.FILE);
        List<FeederOptions> feeders = several ? FeederOptions.read(arguments, MonitorJob.OPTIONS, MonitorJob.WRITTEN)
                : List.of(new FeederOptions("", "", arguments));
        List<MonitorJob> jobs = new ArrayList<>();
        for (FeederOptions feeder : feeders) {
            jobs.add(new MonitorJob(feeder, arguments.has(StatusServer.OPTION)));
        }
        boolean replay = jobs.stream().allMatch(MonitorJob::isReplay);
        try (StatusServer server = StatusServer.open(arguments, jobs.stream().flatMap(MonitorJob::board).toList());
             MonitorLog log = new MonitorLog(arguments, several, replay, jobs.stream().anyMatch(MonitorJob::isLive))) {
            if (several) {
                follow(jobs, replay, log);
            } else {
                jobs.getFirst().run(log, log.listener("", arguments::timeFormat), FrameSource::forEach);
            }
            log.commit();
        }
    }

    private static void follow(List<MonitorJob> jobs, boolean replay, MonitorLog log) {
        HifMonitorGroup group = replay ? HifMonitorGroup.replay() : HifMonitorGroup.live();
        for (MonitorJob job : jobs) {
            FeederOptions feeder = job.feeder();
            group.add(log.listener(feeder.name(), feeder.arguments()::timeFormat), feed -> {
                try {
                    job.run(log, feed, feed::follow);
                    if (job.isLive()) {
                        job.leave("its input has ended.");
                    }
                } catch (ParseException | RuntimeException e) {
                    if (!replay) {
                        job.fail(e);
                    }
                    if (e instanceof RuntimeException unexpected && !(e instanceof PowsyblException)) {
                        throw unexpected;
                    }
                    throw new InputException(feeder.where() + ": " + e.getMessage(), e);
                }
            });
        }
        group.run();
    }
}
