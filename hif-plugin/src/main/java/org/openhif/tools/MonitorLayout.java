package org.openhif.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.openhif.io.json.Json;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.TimeFormat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The monitor's alarms and status changes, a line for each. */
final class MonitorLayout implements Layout<MonitorLayout.Line> {
    private final boolean named;
    private long raised;

    /** The event is an {@link Alarm} or a {@link MonitorStatus}. */
    record Line(String feeder, Record event, TimeFormat times) {
    }

    /** @param named whether each line says which feeder it is of */
    MonitorLayout(boolean named) {
        this.named = named;
    }

    /** What writes one feeder's lines. */
    static MonitorListener listener(Output<Line> output, String feeder, Supplier<TimeFormat> times) {
        return new MonitorListener() {
            @Override
            public void onAlarm(Alarm alarm) {
                output.write(new Line(feeder, alarm, times.get()));
            }

            @Override
            public void onStatus(MonitorStatus status) {
                output.write(new Line(feeder, status, times.get()));
            }
        };
    }

    @Override
    public String name() {
        return "events";
    }

    @Override
    public String text(Line line) {
        String feeder = named ? line.feeder() + ": " : "";
        if (line.event() instanceof Alarm alarm) {
            boolean isNew = alarm.event() == Alarm.Event.RAISED;
            raised += isNew ? 1 : 0;
            return Words.headline(line.times(), alarm.time(), false, feeder + "Alarm " + alarm.id() + " "
                    + alarm.event() + (isNew ? ", onset " + line.times().text(alarm.onset()) : "") + ". "
                    + alarm.finding().description());
        }
        MonitorStatus status = (MonitorStatus) line.event();
        return Words.headline(line.times(), status.time(), false, feeder + status.message());
    }

    @Override
    public String summary() {
        return "Alarms raised: " + raised + "\n";
    }

    /** An alarm's line holds its finding's fields beside its own. */
    @Override
    public Object json(Line line) {
        ObjectNode fields = Json.mapper().createObjectNode();
        if (named) {
            fields.put("feeder", line.feeder());
        }
        fields.setAll(Json.mapper().<ObjectNode>valueToTree(line.event()));
        line.times().iso(fields.path("time").asDouble()).ifPresent(iso -> fields.put("timestamp", iso));
        if (line.event() instanceof Alarm alarm) {
            line.times().iso(alarm.onset()).ifPresent(iso -> fields.put("onsetTimestamp", iso));
        }
        return line.event() instanceof Alarm ? fields.setAll((ObjectNode) fields.remove("finding")) : fields;
    }

    @Override
    public List<String> csvHeader() {
        return FindingCells.concat(named ? List.of("feeder") : List.of(),
                FindingCells.concat(List.of("time", "id", "event", "onset"), FindingCells.HEADER));
    }

    @Override
    public List<List<?>> csvRows(Line line) {
        return List.of(FindingCells.concat(named ? List.of(line.feeder()) : List.of(),
                cells(line.event(), line.times())));
    }

    private static List<?> cells(Record event, TimeFormat times) {
        if (event instanceof Alarm alarm) {
            return FindingCells.concat(List.of(times.cell(alarm.time()), alarm.id(), alarm.event(),
                    times.cell(alarm.onset())), FindingCells.of(alarm.finding()));
        }
        MonitorStatus status = (MonitorStatus) event;
        return FindingCells.concat(Arrays.asList(times.cell(status.time()), null, null, null),
                FindingCells.none(status.kind(), status.places(), status.message()));
    }
}
