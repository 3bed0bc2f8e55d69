package org.openhif.tools;

import java.util.List;
import java.util.Map;

/** How one kind of record looks to people, in a spreadsheet and in JSON. */
interface Layout<T> {
    /** The name of the list of records in a JSON document, such as "frames". */
    String name();

    /** The record for people, with its line ends. */
    String text(T record);

    List<String> csvHeader();

    /** Cells are text, numbers or null; null and NaN stay empty. */
    List<List<?>> csvRows(T record);

    /** What is written as JSON. */
    default Object json(T record) {
        return record;
    }

    /** What is written as JSON Lines, a line for each. */
    default List<?> jsonLines(T record) {
        return List.of(json(record));
    }

    /** The fields of a JSON document that follow its list. */
    default Map<String, ?> jsonTail() {
        return Map.of();
    }

    /** What people read after the last record. */
    default String summary() {
        return "";
    }
}
