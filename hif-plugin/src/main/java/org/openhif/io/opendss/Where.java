package org.openhif.io.opendss;

import org.openhif.model.InputException;

/** A line of a deck. */
record Where(String file, int line) {
    private static final int QUOTED_LENGTH = 60;

    InputException error(String message) {
        return new InputException(file + ", line " + line + ": " + message);
    }

    /** A deck's own text for a message: short, and on one line. */
    static String quote(String text) {
        String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", "?") + "'";
    }
}
