package org.openhif.io.opendss;

import java.util.List;

/**
 * A SwtControl. State moves its switch at once. Action and Normal are requests, which the next solution carries out if
 * controls are on. While it is locked, each of the three repeats its last request, and no solution carries that out.
 */
final class SwitchControl {
    private static final String WANTED = "#wanted";
    private static final String PRESENT = "#present";
    private static final String NORMAL = "#normal";

    private SwitchControl() {
    }

    static void set(Element control, String property, Value given, Deck deck) {
        Value value = given;
        if (List.of("action", "normal", "state").contains(property)) {
            if (isLocked(control)) {
                value = control.find(WANTED).orElse(given.with("closed"));
            }
            if (value.is("o") != given.is("o")) {
                noteIdle(control, deck);
            }
            control.put(WANTED, value);
            if (property.equals("normal") || !control.has(NORMAL)) {
                control.put(NORMAL, value);
            }
        }
        control.put(property, value);
        if (property.equals("state")) {
            move(control, value, deck);
        } else if (property.equals("reset") && value.is("y", "t")) {
            control.remove("lock"::equals);
            reset(control, deck);
        }
    }

    private static boolean isLocked(Element control) {
        return control.says("lock", "y", "t");
    }

    private static void move(Element control, Value state, Deck deck) {
        control.put(WANTED, state);
        control.put(PRESENT, state);
        if (control.has("switchedobj")) {
            deck.get(control.get("switchedobj")).setOpen(control.count("switchedterm", 1, 3), 0, state.is("o"));
        } else if (state.is("o")) {
            deck.notes().add("Opening ignored as in OpenDSS, because no SwitchedObj comes before it", control.id());
        }
    }

    /** Back to the normal state, which is closed if none was ever given. */
    static void reset(Element control, Deck deck) {
        if (!isLocked(control) && control.has("switchedobj")) {
            move(control, control.find(NORMAL).orElse(control.get("switchedobj").with("closed")), deck);
        }
    }

    static void solve(Element control, Deck deck) {
        if (!isWaiting(control)) {
            return;
        }
        if (isLocked(control) || !control.enabled() || !deck.controlsOn()) {
            noteIdle(control, deck);
        } else {
            move(control, control.get(WANTED), deck);
        }
    }

    private static boolean isWaiting(Element control) {
        return control.says(WANTED, "o") != control.says(PRESENT, "o");
    }

    private static void noteIdle(Element control, Deck deck) {
        deck.notes().add("Switching not carried out, as in OpenDSS, while the control is locked or off",
                control.id());
    }
}
