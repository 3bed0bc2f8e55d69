package org.openhif.io.opendss;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Where OpenDSS does not do what a deck says, because Like leaves a property out or because of the order of properties.
 * The import takes the deck as it is written, and a note names the object and the cause.
 */
final class Pitfalls {
    private static final String COPIED = "#copied ";
    private static final Map<String, String> NOT_COPIED = Map.of(
            "line", LineSettings.PENDING + " " + LineSettings.PER + " geometry spacing rg xg rho",
            "linecode", "rmatrix xmatrix cmatrix units",
            "transformer", "leadlag %imag",
            "xfmrcode", "%imag",
            "vsource", "#amperes",
            "load", "kwh kwhdays cfactor",
            "pvsystem", "%pmpp pctpmpp kvar wattpriority pfpriority",
            "storage", "%kwrated kvar wattpriority pfpriority",
            "regcontrol", "vlimit",
            "capcontrol", "delay delayoff vmin vmax");

    private record Rule(String kinds, String cause, Predicate<Element> applies) {
    }

    private static final List<Rule> RULES = List.of(
            new Rule("capacitor reactor", "Phases=3 after Conn=delta earths the third leg",
                    shunt -> shunt.says("conn", "d", "ll") && isLast(shunt, "phases", "conn") && phases(shunt) == 3));

    private Pitfalls() {
    }

    static List<String> notCopiedByLike(Kind kind) {
        return List.of(NOT_COPIED.getOrDefault(kind.name(), "like").split(" "));
    }

    /** Keeps what Like has copied, to tell later whether the deck gave it again. */
    static void markCopies(Element element, Element model) {
        notCopiedByLike(element.kind())
                .forEach(property -> model.find(property).ifPresent(value -> element.put(COPIED + property, value)));
    }

    static void note(Element element, Deck deck) {
        for (String property : notCopiedByLike(element.kind())) {
            if (element.has(COPIED + property) && element.find(property).equals(element.find(COPIED + property))) {
                note(element, "Like does not copy " + property, deck);
            }
        }
        RULES.stream().filter(rule -> List.of(rule.kinds().split(" ")).contains(element.kind().name())
                && rule.applies().test(element)).forEach(rule -> note(element, rule.cause(), deck));
    }

    private static void note(Element element, String cause, Deck deck) {
        deck.notes().add("Taken as written, though in OpenDSS " + cause, element.id());
    }

    /** Whether the first of the properties is given, and none of the others after it. */
    private static boolean isLast(Element element, String... properties) {
        return element.latest(properties).equals(properties[0]);
    }

    private static double phases(Element element) {
        return element.find("phases").filter(Value::isNumber).map(Value::number).orElse(3.0);
    }
}
