package org.openhif.tools;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.openhif.model.TimeFormat;

/** A record in JSON, with its time in ISO 8601 beside its own field in seconds. */
final class Dated {
    @JsonProperty
    final String timestamp;
    @JsonUnwrapped
    final Object record;

    private Dated(String timestamp, Object record) {
        this.timestamp = timestamp;
        this.record = record;
    }

    /** The record itself where its time is a mere count of seconds. */
    static Object of(Object record, double time, TimeFormat format) {
        return format.iso(time).<Object>map(timestamp -> new Dated(timestamp, record)).orElse(record);
    }
}
