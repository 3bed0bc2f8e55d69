package org.openhif.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.openhif.io.json.Json;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorStatus;
import org.openhif.model.TimeFormat;

/** The monitor's alarms and status changes, a line for each. */
final class MonitorLayout implements Layout<MonitorLayout.Line> {
    private final boolean named;
    private final Set<String> neverWatched = new ConcurrentSkipListSet<>();
    private long raised;

    /** The event is an {@link Alarm} or a {@link MonitorStatus}. */
    record Line(String feeder, Record event, TimeFormat times) {
    }

    /** @param named whether each line says which feeder it is of */
    MonitorLayout(boolean named) {
        this.named = named;
    }

    @Override
    public String name() {
        return "events";
    }

    @Override
    public String text(Line line) {
        raised += line.event() instanceof Alarm alarm && alarm.event() == Alarm.Event.RAISED ? 1 : 0;
        return sentence(line);
    }

    String sentence(Line line) {
        String feeder = prefix(line.feeder());
        if (line.event() instanceof Alarm alarm) {
            boolean isNew = alarm.event() == Alarm.Event.RAISED;
            return Words.headline(line.times(), alarm.time(), false, feeder + "Alarm " + alarm.id() + " "
                    + alarm.event() + (isNew ? ", onset " + line.times().text(alarm.onset()) : "") + ". "
                    + alarm.finding().description());
        }
        MonitorStatus status = (MonitorStatus) line.event();
        return Words.headline(line.times(), status.time(), false, feeder + status.message());
    }

    String stillOpen(String feeder, Alarm alarm, TimeFormat times) {
        return Table.plain(prefix(feeder) + "Alarm " + alarm.id() + " is still open, onset " + times.text(alarm.onset())
                + ". " + alarm.finding().description()) + "\n";
    }

    private String prefix(String feeder) {
        return named ? feeder + ": " : "";
    }

    void neverWatched(String feeder) {
        neverWatched.add(feeder);
    }

    @Override
    public String summary() {
        return "Alarms raised: " + raised + (neverWatched.isEmpty() ? "" : ". No verdict"
                + (named ? " on " + Table.plain(String.join(", ", neverWatched)) : "")
                + ": nothing was watched after a warm-up.") + "\n";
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
