package org.openhif.tools;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openhif.io.SourceHealth;
import org.openhif.io.json.Json;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;
import org.openhif.report.FeederStatus;

/** The feeders' status as JSON. An alarm has the fields of its line in the log. */
final class StatusJson {
    private static final String VERSION = "1.0";

    private StatusJson() {
    }

    private record Document(String version, List<Entry> feeders) {
    }

    private record Entry(String feeder, MonitorStatus.Kind state, String message, List<Object> alarms,
                         List<Object> clearedAlarms, int places, List<Place> blindPlaces,
                         Map<String, Double> detectableCurrent, long frames, @Nullable Double time,
                         double silenceSeconds, List<SourceHealth> sources) {
    }

    static String of(List<FeederStatus> feeders) {
        return Json.line(new Document(VERSION, feeders.stream().map(feeder -> new Entry(feeder.name(), feeder.state(),
                feeder.message(), lines(feeder, feeder.alarms()), lines(feeder, feeder.cleared()),
                feeder.detectable().size(), feeder.blindPlaces(), feeder.sensitivityRange(), feeder.frames(),
                Double.isNaN(feeder.time()) ? null : feeder.time(), feeder.silence().toMillis() / 1e3,
                feeder.sources())).toList())) + "\n";
    }

    private static List<Object> lines(FeederStatus feeder, List<Alarm> alarms) {
        MonitorLayout layout = new MonitorLayout(false);
        return alarms.stream().map(alarm -> layout.json(new MonitorLayout.Line("", alarm, feeder.times()))).toList();
    }
}
