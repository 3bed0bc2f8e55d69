package org.openhif.io.opendss;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where OpenDSS does not do what a deck says, because Like leaves something out or because of the order of properties.
 * The import takes the deck as it is written, and a note names the object and the cause.
 */
final class Pitfalls {
    /** Marks a line or capacitor whose admittances OpenDSS has worked out. */
    static final String SOLVED = "#solved";
    /** Marks an object whose last command had a Like. */
    private static final String JUST_COPIED = "#justCopied";
    private static final String WAS_DELTA = "#wasDelta";
    private static final Map<String, String> NOT_COPIED = Map.of(
            "line", LineSettings.PENDING + " " + LineSettings.PER + " geometry spacing rg xg rho",
            "linecode", "rmatrix xmatrix cmatrix units",
            "transformer", "leadlag %imag",
            "xfmrcode", "%imag",
            "capacitor", "harm",
            "load", "kwh kwhdays cfactor",
            "pvsystem", "%pmpp pctpmpp kvar wattpriority pfpriority",
            "storage", "%kwrated kvar wattpriority pfpriority",
            "regcontrol", "vlimit",
            "capcontrol", "delay delayoff vmin vmax");
    private static final Map<String, String> IN_WORDS = Map.of(
            LineSettings.PENDING, "sequence values that no Solve has followed",
            LineSettings.PER, "units");

    /** @param cause completes "in OpenDSS" */
    private record Rule(String kinds, String cause, Predicate<Element> applies) {
        void note(Element element, Notes notes) {
            if (List.of(kinds.split(" ")).contains(element.kind().name()) && applies.test(element)) {
                Pitfalls.note(element, cause, notes);
            }
        }
    }

    /** For the end of a command with Like, in which the properties after Like are the object's own. */
    private static final List<Rule> OF_COPIES = List.of(
            new Rule("load generator pvsystem storage capacitor reactor", "Like does not wire a delta; repeat Conn",
                    copy -> copy.isDelta("conn") && isLast(copy, "like", "conn")),
            new Rule("generator pvsystem storage", "Like loses the neutral of fewer than three phases; repeat Phases",
                    copy -> phases(copy) < 3 && isLast(copy, "like", "phases", "conn")),
            new Rule("storage", "a kWrated after Like replaces the copied kVA",
                    copy -> copy.has("kva") && isLast(copy, "like", "kva") && isLast(copy, "kwrated", "like")),
            new Rule("vsource", "Like does not copy Isc3 and Isc1", copy -> Source.isGivenInAmperes(copy)
                    && (isLast(copy, "like", "isc3") || isLast(copy, "like", "isc1"))),
            new Rule("line", "Like does not copy units", copy -> copy.has("units") && isLast(copy, "like", "units")
                    && (copy.has("geometry") || copy.has("spacing"))));

    /** For the deck as its last command leaves it. */
    private static final List<Rule> OF_RESULT = List.of(
            new Rule("capacitor reactor", "Phases=3 after Conn=delta earths the third leg",
                    shunt -> shunt.isDelta("conn") && isLast(shunt, "phases", "conn") && phases(shunt) == 3),
            new Rule("capacitor reactor", "Conn=wye after Conn=delta leaves the star point unconnected",
                    shunt -> shunt.has(WAS_DELTA) && !shunt.isDelta("conn") && isLast(shunt, "conn", "bus1", "bus2")),
            new Rule("capacitor reactor", "Bus1 after a Bus2 on the same bus earths the star point",
                    shunt -> shunt.has("bus2") && isLast(shunt, "bus1", "bus2")
                            && bus(shunt, "bus1").equals(bus(shunt, "bus2"))),
            new Rule("capacitor", "each step of a delta counts the steps before it again",
                    bank -> bank.isDelta("conn") && CapacitorSteps.count(bank) > 1),
            new Rule("generator storage", "Phases=1 leaves the rated voltage of three phases unless kV follows",
                    unit -> phases(unit) == 1 && isLast(unit, "phases", "kv", "conn")),
            new Rule("generator pvsystem storage", "a single-phase delta has a third of its admittance",
                    unit -> phases(unit) == 1 && unit.isDelta("conn")),
            new Rule("pvsystem storage", "a power factor that passes kvarMax or kvarMaxAbs takes the limit of its sign",
                    unit -> unit.has("kvarmaxabs") && !isLast(unit, "kvar", "pf")),
            new Rule("reactor", "Z1 and Z0 hold only for three phases", coil -> coil.has("z1") && phases(coil) < 3),
            new Rule("capcontrol", "power factors before Type=PF are ignored", control -> control.says("type", "p")
                    && Stream.of("onsetting", "offsetting").filter(control::has)
                            .anyMatch(setting -> isLast(control, "type", setting))),
            new Rule("xfmrcode", "a code without XHL has no reactance", code -> !code.has("xhl")),
            new Rule("transformer xfmrcode", "XHL, XHT or XLT overrule all of XscArray",
                    unit -> unit.has("xscarray") && unit.has(WindingSettings.BY_PAIRS)));

    private Pitfalls() {
    }

    static Set<String> notCopiedByLike(Kind kind) {
        return NOT_COPIED.containsKey(kind.name())
                ? new TreeSet<>(List.of(NOT_COPIED.get(kind.name()).split(" "))) : Set.of();
    }

    /** Before a property is set. */
    static void watch(Element element, String property, Value value, Notes notes) {
        if (element.has(SOLVED) && property.matches(element.is("capacitor") ? "r|xl|harm"
                : element.has("geometry") || element.has("spacing") ? "length|units" : "")) {
            note(element, "a change of " + property + " after a Solve has no effect", notes);
        }
        if (property.equals("conn") && element.isDelta("conn")) {
            element.put(WAS_DELTA, value);
        }
    }

    /** @param model what the command has copied by Like, if anything */
    static void noteCommand(Element element, @Nullable Element model, Notes notes) {
        element.remove(JUST_COPIED::equals);
        if (model == null) {
            return;
        }
        element.put(JUST_COPIED, 1);
        for (String property : notCopiedByLike(element.kind())) {
            if (model.has(property) && element.find(property).equals(model.find(property))) {
                note(element, "Like does not copy " + IN_WORDS.getOrDefault(property, property), notes);
            }
        }
        OF_COPIES.forEach(rule -> rule.note(element, notes));
    }

    /** Before a line that goes on with an object. */
    static void noteContinuation(Element element, Notes notes) {
        if (element.has(JUST_COPIED)) {
            note(element, "the lines that continue a command with Like change the object that it copied", notes);
        }
    }

    static void noteResult(Element element, Notes notes) {
        OF_RESULT.forEach(rule -> rule.note(element, notes));
    }

    private static void note(Element element, String cause, Notes notes) {
        notes.add("Taken as written, though in OpenDSS " + cause, element.id());
    }

    /** Whether the first of the properties is given, and none of the others after it. */
    private static boolean isLast(Element element, String... properties) {
        return element.latest(properties).equals(properties[0]);
    }

    private static double phases(Element element) {
        return element.find("phases").filter(Value::isNumber).map(Value::number).orElse(3.0);
    }

    private static String bus(Element element, String property) {
        return Nodes.of(element.get(property), 0, 0).bus();
    }
}
