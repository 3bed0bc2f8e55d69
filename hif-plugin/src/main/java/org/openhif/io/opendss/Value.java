package org.openhif.io.opendss;

import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A value as a deck gives it, read only when its meaning is known.
 *
 * @param name   of the property as typed; empty if the value is known by its position
 * @param quoted whether it stood in quotes or brackets, where a number may be a calculation
 */
record Value(String name, String text, boolean quoted, Where where) {
    static final int MAX_ITEMS = 10_000;
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");

    Value with(String other) {
        return new Value(name, other, false, where);
    }

    Value with(double number) {
        return with(Double.toString(number));
    }

    String word() {
        return text.toLowerCase(Locale.ROOT);
    }

    /** Whether the value begins so: OpenDSS tells keywords by their first letters. */
    boolean is(String... beginnings) {
        return Arrays.stream(beginnings).anyMatch(word()::startsWith);
    }

    InputException error(String problem) {
        return where.error((name.isEmpty() ? "" : name + "=") + Where.quote(text) + " " + problem);
    }

    boolean flag() {
        if (!is("y", "t", "n", "f")) {
            throw error("is neither yes nor no");
        }
        return is("y", "t");
    }

    boolean isNumber() {
        return NUMBER.matcher(text).matches();
    }

    double number() {
        double number = isNumber() ? Double.parseDouble(text) : quoted ? Calculator.evaluate(items()) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw error("is not a number");
        }
        return number;
    }

    double positive() {
        double number = number();
        if (number <= 0) {
            throw error("must be positive");
        }
        return number;
    }

    int integer(int min, int max) {
        double number = number();
        if (number != Math.rint(number) || number < min || number > max) {
            throw error("must be a whole number from " + min + " to " + max);
        }
        return (int) number;
    }

    /** The parts of an array. */
    List<Value> items() {
        List<Value> items = new ArrayList<>();
        Tokens tokens = new Tokens(text.replace('|', ' '), where, Map.of());
        for (Value item = tokens.next(); item != null; item = tokens.next()) {
            if (!item.name().isEmpty()) {
                throw error("must list its values; an array in a file of its own is not read");
            }
            if (items.size() == MAX_ITEMS) {
                throw error("has more values than the limit of " + MAX_ITEMS);
            }
            if (!item.text().isEmpty()) {
                items.add(new Value(name, item.text(), item.quoted(), where));
            }
        }
        return items;
    }

    double[] numbers() {
        return items().stream().mapToDouble(Value::number).toArray();
    }

    /** A symmetric matrix from its lower triangle or its full rows, with or without bars between the rows. */
    double[][] matrix(int size) {
        double[] all = numbers();
        String[] rows = text.split("\\|", size + 1);
        boolean full = all.length == size * size;
        double[][] matrix = new double[size][size];
        for (int k = 0; k < size; k++) {
            double[] row = new double[0];
            if (rows.length >= size) {
                row = with(rows[k]).numbers();
            } else if (rows.length == 1 && (full || all.length == size * (size + 1) / 2)) {
                row = Arrays.copyOfRange(all, full ? k * size : k * (k + 1) / 2, all.length);
            }
            if (row.length <= k) {
                throw error("is not a matrix of " + size + " rows");
            }
            for (int l = 0; l <= k; l++) {
                matrix[k][l] = row[l];
                matrix[l][k] = row[l];
            }
        }
        return matrix;
    }

    /** A unit of length in metres; NaN for "none". */
    double metres() {
        return switch (word().substring(0, Math.min(2, text.length()))) {
            case "no", "" -> Double.NaN;
            case "mi" -> 1609.344;
            case "kf" -> 304.8;
            case "km" -> 1000;
            case "m", "me" -> 1;
            case "ft", "fe", "fo" -> 0.3048;
            case "in" -> 0.0254;
            case "cm" -> 0.01;
            case "mm" -> 0.001;
            default -> throw error("is not a unit of length: mi, kft, km, m, ft, in, cm, mm or none");
        };
    }

    boolean isDelta() {
        if (!is("d", "ll", "w", "y", "ln")) {
            throw error("is neither wye nor delta");
        }
        return is("d", "ll");
    }
}
