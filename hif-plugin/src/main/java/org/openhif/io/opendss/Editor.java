package org.openhif.io.opendss;

import org.jspecify.annotations.Nullable;

import java.util.List;
import java.util.regex.Pattern;

/** Sets properties as OpenDSS does, where the order matters and one property may change others. */
final class Editor {
    /** What matters of objects that are not modelled. */
    private static final Vocabulary WATCHED = new Vocabulary(
            "enabled state action monitoredobj monitoredterm switchedobj switchedterm");
    private static final Pattern NOT_INHERITED = Pattern.compile("bus([12]|#\\d+)?|enabled|wdg|#open.*");

    private final Deck deck;
    private final LoadShapes shapes;

    Editor(Deck deck, LoadShapes shapes) {
        this.deck = deck;
        this.shapes = shapes;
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
            if (value.text().isEmpty() || property.isEmpty() && element.kind().role() == Kind.Role.IGNORED) {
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
        } else if (element.is("vsource")) {
            Source.reconcile(element);
        }
    }

    /** @param defining whether this is part of the object's definition rather than a later change */
    void set(Element element, String property, Value value, boolean defining) {
        if (property.equals("like")) {
            // OpenDSS has a few load shapes from the start.
            if (!element.is("loadshape") || deck.find("loadshape." + value.text()).isPresent()) {
                copy(element, deck.get(element.kind().name(), value));
            }
            element.put(property, value);
            return;
        }
        switch (element.kind().name()) {
            case "line", "linecode" -> LineSettings.set(element, property, value, deck);
            case "linegeometry" -> Geometry.set(element, property, value, deck);
            case "transformer", "xfmrcode" -> WindingSettings.set(element, property, value, deck, defining);
            case "capacitor" -> CapacitorSteps.set(element, property, value, deck.notes());
            case "vsource" -> Source.set(element, property, value);
            case "load" -> LoadPart.set(element, property, value, shapes);
            case "generator" -> GeneratorPart.set(element, property, value, shapes);
            case "loadshape" -> shapes.set(element, property, value);
            case "regcontrol" -> Regulator.set(element, property, value, deck);
            case "swtcontrol" -> SwitchControl.set(element, property, value, deck);
            default -> element.put(property, value);
        }
    }

    private static void copy(Element element, Element model) {
        List<String> doubtful = Pitfalls.notCopiedByLike(element.kind());
        element.copy(model, key -> !NOT_INHERITED.matcher(key).matches()
                && (model.has(key) || !doubtful.contains(key)));
        Pitfalls.markCopies(element, model);
    }
}
