package org.openhif.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.openhif.io.json.Json;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorStatus;

import java.util.Arrays;
import java.util.List;

/** The monitor's alarms and status changes, a line for each. */
final class MonitorLayout implements Layout<Record> {
    private long raised;

    @Override
    public String name() {
        return "events";
    }

    @Override
    public String text(Record record) {
        if (record instanceof Alarm alarm) {
            boolean isNew = alarm.event() == Alarm.Event.RAISED;
            raised += isNew ? 1 : 0;
            return Words.headline(alarm.time(), false, "Alarm " + alarm.id() + " " + alarm.event()
                    + (isNew ? ", onset " + Words.time(alarm.onset()) : "") + ". " + alarm.finding().description());
        }
        MonitorStatus status = (MonitorStatus) record;
        return Words.headline(status.time(), false, status.message());
    }

    @Override
    public String summary() {
        return "Alarms raised: " + raised + "\n";
    }

    /** An alarm's line holds its finding's fields beside its own. */
    @Override
    public Object json(Record record) {
        if (record instanceof Alarm) {
            ObjectNode fields = Json.mapper().valueToTree(record);
            return fields.setAll((ObjectNode) fields.remove("finding"));
        }
        return record;
    }

    @Override
    public List<String> csvHeader() {
        return FindingCells.concat(List.of("time", "id", "event", "onset"), FindingCells.HEADER);
    }

    @Override
    public List<List<?>> csvRows(Record record) {
        if (record instanceof Alarm alarm) {
            return List.of(FindingCells.concat(List.of(alarm.time(), alarm.id(), alarm.event(), alarm.onset()),
                    FindingCells.of(alarm.finding())));
        }
        MonitorStatus status = (MonitorStatus) record;
        return List.of(FindingCells.concat(Arrays.asList(status.time(), null, null, null),
                FindingCells.none(status.kind(), status.places(), status.message())));
    }
}
