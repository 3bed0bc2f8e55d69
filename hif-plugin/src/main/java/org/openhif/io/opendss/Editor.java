package org.openhif.io.opendss;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sets properties as OpenDSS does, where the order matters and one property may change others. */
final class Editor {
    private static final Pattern NOT_INHERITED = Pattern.compile(
            "bus([12]|#\\d+)?|enabled|wdg|#open.*|" + LoadPart.FACTOR_GIVEN + "|" + Pitfalls.SOLVED);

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
        Element model = null;
        for (Value value = first; value != null; value = rest.next()) {
            String property;
            if (properties == null) {
                index = value.name().isEmpty() ? index + 1 : Short.MAX_VALUE;
                property = watched(element, value, index);
            } else {
                index = value.name().isEmpty() ? index + 1 : properties.index(value.name());
                property = properties.word(index);
            }
            if (value.text().isEmpty() || property.isEmpty() && element.kind().role() != Kind.Role.MODELLED) {
                continue;
            }
            if (property.isEmpty()) {
                throw value.where().error(element.id() + " has no property " + (value.name().isEmpty()
                        ? "for the value " + Where.quote(value.text()) : Where.quote(value.name())));
            }
            Value named = new Value(property, value.text(), value.quoted(), value.where());
            if (property.equals("like")) {
                model = copy(element, named);
            } else {
                set(element, property, named, defining);
            }
        }
        Pitfalls.noteCommand(element, model, deck.notes());
        switch (element.kind().name()) {
            case "linecode" -> LineSettings.reconcileCode(element, deck);
            case "load" -> LoadPart.reconcile(element);
            case "vsource" -> Source.reconcile(element);
            case "storage" -> Inverter.reconcile(element);
            case "fuse", "recloser", "relay" -> Protection.apply(element, deck);
            default -> { }
        }
    }

    /** The full name of a property that matters though its object is not modelled, else empty. */
    private static String watched(Element element, Value value, int position) {
        if (value.name().length() > 1 && "enabled".startsWith(value.name().toLowerCase(Locale.ROOT))) {
            return "enabled";
        }
        return Protection.KINDS.contains(element.kind().name()) ? Protection.property(value, position) : "";
    }

    /** @param defining whether this is part of the object's definition rather than a later change */
    void set(Element element, String property, Value value, boolean defining) {
        Pitfalls.watch(element, property, value, deck.notes());
        switch (element.kind().name()) {
            case "line" -> LineSettings.set(element, property, value, deck);
            case "linecode" -> LineSettings.setCode(element, property, value, deck);
            case "linegeometry" -> Geometry.set(element, property, value, deck);
            case "transformer", "xfmrcode" -> WindingSettings.set(element, property, value, deck, defining);
            case "capacitor" -> CapacitorSteps.set(element, property, value, deck.notes());
            case "vsource" -> Source.set(element, property, value);
            case "load" -> LoadPart.set(element, property, value, shapes);
            case "generator" -> GeneratorPart.set(element, property, value, shapes);
            case "loadshape" -> shapes.set(element, property, value);
            case "regcontrol" -> Regulator.set(element, property, value, deck);
            case "swtcontrol" -> SwitchControl.set(element, property, value, deck);
            case "fuse", "recloser", "relay" -> Protection.set(element, property, value);
            case "storage" -> Inverter.set(element, property, value);
            default -> element.put(property, value);
        }
    }

    /** Returns the model; null for one of the load shapes that OpenDSS has from the start. */
    private @Nullable Element copy(Element element, Value name) {
        if (element.is("loadshape") && deck.find("loadshape." + name.text()).isEmpty()) {
            return null;
        }
        Element model = deck.get(element.kind().name(), name);
        Set<String> doubtful = Pitfalls.notCopiedByLike(element.kind());
        element.copy(model, key -> !NOT_INHERITED.matcher(key).matches()
                && (model.has(key) || !doubtful.contains(key)));
        element.put("like", name);
        return model;
    }
}
