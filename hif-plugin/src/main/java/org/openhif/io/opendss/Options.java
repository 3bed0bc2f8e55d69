package org.openhif.io.opendss;

import java.util.Locale;

/** The options of Set and Solve. */
final class Options {
    /** Those that matter, among the others whose shortened names could be taken for theirs. */
    private static final Vocabulary NAMES = new Vocabulary("""
            type element hour sec year frequency stepsize mode random number time class object circuit editor tolerance
            maxiterations h loadmodel loadmult genkw genpf capkvar addtype allowduplicates voltagebases algorithm
            controlmode genmult defaultdaily defaultyearly allocationfactors cktmodel basefrequency maxcontroliter
            datapath demandinterval cfactors defaultbasefrequency earthmodel longlinecorrection""");

    private Options() {
    }

    /** The full name in lower case. */
    static String name(Value option) {
        String known = NAMES.complete(option.name());
        return known.isEmpty() ? option.name().toLowerCase(Locale.ROOT) : known;
    }

    static void set(Value value, Deck deck, Editor editor) {
        String name = name(value);
        switch (name) {
            case "voltagebases", "loadmult", "genmult", "controlmode", "earthmodel", "basefrequency",
                 "defaultbasefrequency" -> deck.setOption(name, value);
            case "allocationfactors", "cfactors" -> deck.all("load").forEach(load -> {
                editor.set(load, name.substring(0, name.length() - 1), value, false);
                LoadPart.reconcile(load);
            });
            case "year" -> refuse(value.number() > 1, value, "load growth");
            case "frequency" -> refuse(value.number() != deck.frequency(), value,
                    "a frequency other than DefaultBaseFrequency");
            case "loadmodel" -> refuse(value.is("a"), value, "a solution with all loads as admittances");
            case "cktmodel" -> refuse(value.is("p"), value, "a positive-sequence circuit");
            case "longlinecorrection" -> refuse(value.flag(), value, "the long-line correction");
            case "allowduplicates" -> refuse(value.flag(), value, "more than one object of a name");
            case "mode" -> {
                if (!value.is("s")) {
                    deck.notes().add("Solution modes ignored, for the snapshot at nominal load",
                            Where.quote(value.word()));
                }
            }
            case "" -> { }
            default -> deck.notes().add("Options ignored", name.length() > Deck.MAX_NAME ? Where.quote(name) : name);
        }
    }

    private static void refuse(boolean asked, Value value, String what) {
        if (asked) {
            throw value.error("asks for " + what + ", which is not modelled");
        }
    }
}
