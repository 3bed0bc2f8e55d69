package org.openhif.io.json;

import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.ser.PropertyWriter;
import com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter;
import org.openhif.model.EstimateTable;
import org.openhif.model.StateEstimate;

/** Leaves out the tables that an estimate lacks, since an empty list would look like a result. Its own mix-in. */
@JsonFilter(ComputedOnly.NAME)
final class ComputedOnly extends SimpleBeanPropertyFilter {
    static final String NAME = "computed";

    @Override
    public void serializeAsField(Object record, JsonGenerator json, SerializerProvider provider, PropertyWriter field)
            throws Exception {
        if (isComputed((StateEstimate) record, field.getName())) {
            field.serializeAsField(record, json, provider);
        }
    }

    private static boolean isComputed(StateEstimate estimate, String field) {
        return switch (field) {
            case "buses" -> estimate.has(EstimateTable.VOLTAGES);
            case "flows" -> estimate.has(EstimateTable.FLOWS);
            case "residuals" -> estimate.has(EstimateTable.RESIDUALS);
            case "vulnerability" -> estimate.has(EstimateTable.VULNERABILITY);
            case "omitted" -> !estimate.omitted().isEmpty();
            default -> true;
        };
    }
}
