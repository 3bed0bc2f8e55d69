package org.openhif.io.opendss;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fuses, reclosers and relays. They never trip here. As in OpenDSS, each command that defines or edits one puts its
 * switch in the device's state, even if the device is disabled.
 */
final class Protection {
    static final List<String> KINDS = List.of("fuse", "recloser", "relay");
    private static final List<String> BY_POSITION = List.of("monitoredobj", "monitoredterm", "switchedobj",
            "switchedterm");
    private static final Vocabulary NAMES = new Vocabulary(String.join(" ", BY_POSITION) + " action normal state like");

    private Protection() {
    }

    /** The full name of a property that bears on the switch, else empty. */
    static String property(Value value, int position) {
        if (value.name().isEmpty()) {
            return position < BY_POSITION.size() ? BY_POSITION.get(position) : "";
        }
        return value.name().length() < 2 ? "" : NAMES.complete(value.name());
    }

    static void set(Element device, String property, Value value) {
        switch (property) {
            case "monitoredobj", "monitoredterm" -> device.put(property.replace("monitored", "switched"), value);
            case "action", "state" -> {
                device.put("state", value);
                if (!device.has("normal")) {
                    device.put("normal", value);
                }
            }
            default -> device.put(property, value);
        }
    }

    static void apply(Element device, Deck deck) {
        List<Value> poles = device.find("state").map(Value::items).orElse(List.of());
        boolean opens = poles.stream().anyMatch(Protection::isOpen);
        Optional<Element> switched = opens ? Optional.of(deck.get(device.get("switchedobj")))
                : device.find("switchedobj").flatMap(name -> deck.find(name.text()));
        switched.ifPresent(element -> {
            int terminal = device.count("switchedterm", 1, 3);
            element.setOpen(terminal, 0, opens && poles.size() == 1);
            IntStream.range(0, poles.size()).filter(pole -> isOpen(poles.get(pole)))
                    .forEach(pole -> element.setOpen(terminal, pole + 1, true));
        });
    }

    private static boolean isOpen(Value state) {
        return state.is("o", "t");
    }

    /** Back to the normal state, which is closed if none was ever given. */
    static void reset(Element device, Deck deck) {
        device.find("normal").ifPresent(normal -> device.put("state", normal));
        apply(device, deck);
    }
}
