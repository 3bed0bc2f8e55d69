package org.openhif.io.opendss;

import org.jspecify.annotations.Nullable;

import java.util.regex.Pattern;

/** Sets properties as OpenDSS does, where the order matters and one property may change others. */
final class Editor {
    /** What matters of objects that are not modelled. */
    private static final Vocabulary WATCHED = new Vocabulary(
            "enabled useactual state action monitoredobj monitoredterm switchedobj switchedterm");
    private static final Pattern NOT_INHERITED = Pattern.compile("bus([12]|#\\d+)?|enabled|wdg|#open.*");

    private final Deck deck;

    Editor(Deck deck) {
        this.deck = deck;
    }

    /** A value without a name belongs to the property after that of the value before it. */
    void edit(Element element, @Nullable Value first, Tokens rest, boolean defining) {
        Vocabulary properties = element.kind().properties();
        int index = -1;
        for (Value value = first; value != null; value = rest.next()) {
            if (properties == null) {
                String watched = value.name().length() < 2 ? "" : WATCHED.complete(value.name());
                if (!watched.isEmpty()) {
                    element.put(watched, value);
                }
                continue;
            }
            index = value.name().isEmpty() ? index + 1 : properties.index(value.name());
            String property = properties.word(index);
            if (value.text().isEmpty()) {
                continue;
            }
            if (property.isEmpty()) {
                throw value.where().error(element.id() + " has no property " + (value.name().isEmpty()
                        ? "for the value " + Where.quote(value.text()) : Where.quote(value.name())));
            }
            set(element, property, new Value(property, value.text(), value.quoted(), value.where()), defining);
        }
        if (element.is("load")) {
            LoadPart.reconcile(element);
        }
    }

    /** @param defining whether this is part of the object's definition rather than a later change */
    void set(Element element, String property, Value value, boolean defining) {
        if (property.equals("like")) {
            element.copy(deck.get(element.kind().name(), value), NOT_INHERITED.asMatchPredicate().negate());
            return;
        }
        switch (element.kind().name()) {
            case "line", "linecode" -> LineSettings.set(element, property, value, deck);
            case "linegeometry" -> Geometry.set(element, property, value, deck);
            case "transformer", "xfmrcode" -> WindingSettings.set(element, property, value, deck, defining);
            case "capacitor" -> ShuntPart.set(element, property, value);
            case "load" -> LoadPart.set(element, property, value, deck);
            case "generator" -> GeneratorPart.set(element, property, value, deck);
            case "regcontrol" -> Regulator.set(element, property, value, deck);
            default -> element.put(property, value);
        }
        if (element.is("swtcontrol") && (property.equals("state") || property.equals("action"))) {
            deck.get(element.get("switchedobj")).setOpen(element.count("switchedterm", 1, 3), 0, value.is("o"));
        }
    }
}
