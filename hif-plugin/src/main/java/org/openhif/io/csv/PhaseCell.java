package org.openhif.io.csv;

import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;

/** What the phase column of a measurements file says. */
record PhaseCell(MeasuredPhase phase, ResidualForm form) {
    /**
     * @param word in lower case, without spaces, hyphens and underscores
     * @throws InputException with what the cell must be
     */
    static PhaseCell of(String word, MeasurementType type) {
        MeasuredPhase phase = switch (word) {
            case "", "abc", "all", "total", "l1l2l3" -> MeasuredPhase.ALL;
            case "a", "an", "l1", "l1n", "1" -> MeasuredPhase.A;
            case "b", "bn", "l2", "l2n", "2" -> MeasuredPhase.B;
            case "c", "cn", "l3", "l3n", "3" -> MeasuredPhase.C;
            case "ab", "l1l2", "l12" -> MeasuredPhase.AB;
            case "bc", "l2l3", "l23" -> MeasuredPhase.BC;
            case "ca", "l3l1", "l31" -> MeasuredPhase.CA;
            default -> MeasuredPhase.N;
        };
        if (phase != MeasuredPhase.N || word.equals("n") || word.equals("neutral")) {
            return new PhaseCell(phase, ResidualForm.UNSTATED);
        }
        return new PhaseCell(phase, type.isVoltage() ? voltage(word, type) : current(word, type));
    }

    private static ResidualForm voltage(String word, MeasurementType type) {
        return switch (word) {
            case "0", "u0", "v0" -> ResidualForm.ZERO_SEQUENCE;
            case "3u0", "3v0" -> ResidualForm.SUM;
            case "e", "g", "res", "residual", "uo", "vo", "un", "vn", "ue", "uen" ->
                either(type, "U0 for (Ua + Ub + Uc)/3 or 3U0 for Ua + Ub + Uc");
            default -> throw unknown("U0, 3U0");
        };
    }

    private static ResidualForm current(String word, MeasurementType type) {
        return switch (word) {
            case "i0" -> ResidualForm.ZERO_SEQUENCE;
            case "3i0", "e", "g", "res", "residual", "in", "ie", "ig", "ir" -> ResidualForm.SUM;
            case "0", "io" -> either(type, "3I0 for Ia + Ib + Ic or I0 for a third of that");
            default -> throw unknown("I0, 3I0");
        };
    }

    /** A word that makers of relays use for both forms. Only a magnitude depends on which is meant. */
    private static ResidualForm either(MeasurementType type, String choice) {
        if (type == MeasurementType.V || type == MeasurementType.I) {
            throw new InputException(choice);
        }
        return ResidualForm.UNSTATED;
    }

    private static InputException unknown(String forms) {
        return new InputException("A, B, C, AB, BC, CA (or L1, L2, L3, L1-L2 and so on), N (or " + forms
                + ") or empty");
    }
}
