package org.openhif.io.opendss;

import java.util.List;

/**
 * A SwtControl. State moves its switch at once. Action and Normal are requests, which the next solution carries out if
 * controls are on. While it is locked it takes none of the three, and carries out nothing.
 */
final class SwitchControl {
    private static final String WANTED = "#wanted";
    private static final String PRESENT = "#present";
    private static final String NORMAL = "#normal";

    private SwitchControl() {
    }

    static void set(Element control, String property, Value value, Deck deck) {
        boolean command = List.of("action", "normal", "state").contains(property);
        if (command && isLocked(control)) {
            if (value.is("o") != control.says(PRESENT, "o")) {
                noteIdle(control, deck);
            }
            return;
        }
        control.put(property, value);
        if (command) {
            control.put(WANTED, value);
            if (property.equals("normal") || !control.has(NORMAL)) {
                control.put(NORMAL, value);
            }
        }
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
        if (isWaiting(control) && control.enabled() && deck.controlsOn() && !isLocked(control)) {
            move(control, control.get(WANTED), deck);
        }
    }

    /** For the snapshot, with a note if a request is left over. */
    static void finish(Element control, Deck deck) {
        solve(control, deck);
        if (isWaiting(control)) {
            noteIdle(control, deck);
        }
    }

    private static boolean isWaiting(Element control) {
        return control.says(WANTED, "o") != control.says(PRESENT, "o");
    }

    private static void noteIdle(Element control, Deck deck) {
        deck.notes().add("Switching not carried out, as in OpenDSS, because the control is locked or off",
                control.id());
    }
}
