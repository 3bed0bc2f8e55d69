package org.openhif.model;

/** Range checks whose message names the field. */
final class Checks {
    private Checks() {
    }

    static void require(boolean holds, String field, String expectation, Object value) {
        if (!holds) {
            throw new InputException(field + " must be " + expectation + ", got " + value);
        }
    }

    static void finite(String field, double value) {
        require(Double.isFinite(value), field, "a finite number", value);
    }

    static void positive(String field, double value) {
        require(value > 0 && Double.isFinite(value), field, "a positive number", value);
    }

    static void notNegative(String field, double value) {
        require(value >= 0 && Double.isFinite(value), field, "zero or more", value);
    }

    static void between(String field, double value, double low, double high) {
        require(value >= low && value <= high, field, "between " + low + " and " + high, value);
    }

    static void probability(String field, double value) {
        require(value > 0 && value < 1, field, "above 0 and below 1", value);
    }

    /** The time span of an event; an infinite duration lasts to the end. */
    static void span(double start, double duration) {
        notNegative("start", start);
        require(duration > 0, "duration", "a positive number", duration);
    }
}
