package org.openhif.io.opendss;

import com.powsybl.commons.PowsyblException;
import com.powsybl.iidm.network.Battery;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a deck into a network. Every object is converted, reported as ignored, or refused. */
final class Feeder {
    private static final int MAX_ROUNDS = 200;

    private final Deck deck;
    private final Levels levels;
    private final boolean keepingTaps;
    private final StarPoints stars;
    private final LineConstants constants;
    private final Map<Element, Part> parts = new LinkedHashMap<>();
    private final List<SourcePart> sources = new ArrayList<>();
    private final List<Control> controls = new ArrayList<>();

    /** @param keepingTaps whether a tap that the deck sets stays there though its control is on */
    Feeder(Deck deck, Network network, boolean keepingTaps) {
        this.deck = deck;
        this.levels = new Levels(network);
        this.keepingTaps = keepingTaps;
        this.stars = new StarPoints(deck);
        this.constants = new LineConstants(deck);
    }

    void build() {
        Set<Element> earthing = deck.all("reactor").stream()
                .filter(reactor -> reactor.enabled() && stars.earth(reactor, deck.frequency()))
                .collect(Collectors.toCollection(HashSet::new));
        for (List<EarthingBank.Unit> group : EarthingBank.groups(deck, stars)) {
            readBank(group);
            group.forEach(unit -> earthing.add(unit.element()));
        }
        deck.elements().stream().filter(element -> !earthing.contains(element)).forEach(this::read);
        stars.noteIdle();
        deck.elements().stream().filter(Element::enabled)
                .forEach(element -> Pitfalls.noteResult(element, deck.notes()));
        Set<String> regulated = deck.all("regcontrol").stream().filter(Element::enabled)
                .flatMap(control -> control.find("transformer").stream()).map(name -> "transformer." + name.word())
                .collect(Collectors.toSet());
        deck.all("regcontrol").forEach(control -> addRegulator(control, regulated));
        deck.all("capcontrol").forEach(this::addSwitch);
        parts.values().forEach(part -> part.plan(levels));
        levels.build(deck);
        parts.forEach((element, part) -> {
            try {
                part.add(levels);
            } catch (PowsyblException e) {
                String message = FileErrors.reason(e);
                throw message.contains(", line ") ? new InputException(message, e) : element.error(message);
            }
        });
        checkSources();
        if (parts.values().stream().anyMatch(part -> part instanceof TransformerPart unit && unit.mayFloat())) {
            FloatingZones.note(levels.network(), deck.notes());
        }
        dispatch();
        settle();
    }

    private void read(Element element) {
        Kind.Role role = element.kind().role();
        if (role == Kind.Role.MODELLED) {
            try {
                part(element).ifPresent(part -> parts.put(element, part));
            } catch (InputException e) {
                if (element.enabled() || element.id().equals("vsource.source")) {
                    throw e;
                }
                deck.notes().add("Disabled and left out", element.id());
            }
        } else if (element.says("useactual", "y", "t")) {
            deck.notes().add("Load shapes of actual values, of which only the peak is used", element.name());
        } else if (element.has("state") && Protection.KINDS.contains(element.kind().name())) {
            deck.notes().add("Protection of which only the state is used", element.id());
        } else if (role == Kind.Role.IGNORED || !element.enabled()
                || role == Kind.Role.REFUSED_CONTROL && !deck.controlsOn()) {
            deck.notes().add("Objects of class " + element.kind().name() + " ignored", element.name());
        } else {
            throw element.error("this class is not modelled and would change the result; disable the object to import"
                    + " the rest");
        }
    }

    private void readBank(List<EarthingBank.Unit> group) {
        List<Element> units = group.stream().map(EarthingBank.Unit::element).toList();
        String ids = units.stream().map(Element::id).collect(Collectors.joining(", "));
        Optional<EarthingBank> bank = EarthingBank.of(group);
        if (bank.isPresent()) {
            units.forEach(this::checkFrequency);
            parts.put(units.getFirst(), new EarthingPart(bank.get(), stars));
            deck.notes().add("Units that make one earthing transformer, under the id of the first", "(" + ids + ")");
        } else if (units.stream().anyMatch(Element::enabled)) {
            throw units.getFirst().error("single-phase transformers on nodes above 3 are modelled only as three alike"
                    + " that make a zigzag, or a wye with an idle delta; check the nodes and polarity of " + ids);
        } else {
            units.forEach(unit -> deck.notes().add("Disabled and left out", unit.id()));
        }
    }

    private void checkFrequency(Element element) {
        if (element.positive("basefreq", deck.frequency()) != deck.frequency()) {
            throw element.error("its BaseFreq is not the frequency of the deck; set DefaultBaseFrequency before the"
                    + " circuit");
        }
    }

    /** Empty for data and controls, which the equipment refers to. */
    private Optional<Part> part(Element element) {
        if (Stream.of("vsource", "transformer", "capacitor", "reactor").anyMatch(element::is)) {
            checkFrequency(element);
        }
        return Optional.ofNullable(switch (element.kind().name()) {
            case "vsource" -> source(Source.of(element, deck));
            case "line" -> new LinePart(element, constants.of(element), stars);
            case "transformer" -> new TransformerPart(element, stars);
            case "capacitor", "reactor" -> ShuntPart.of(element, stars, deck.frequency());
            case "load" -> new LoadPart(element, deck);
            case "generator", "pvsystem", "storage" -> new GeneratorPart(element, deck);
            default -> null;
        });
    }

    /** Null if it joins the sources of other phases. */
    private @Nullable Part source(Source source) {
        if (sources.stream().anyMatch(earlier -> earlier.join(source))) {
            return null;
        }
        sources.add(new SourcePart(source));
        return sources.getLast();
    }

    /** A control that is off still gives its transformer a tap changer, unless that is among the regulated ones. */
    private void addRegulator(Element control, Set<String> regulated) {
        boolean on = control.enabled() && deck.controlsOn();
        Optional<Element> target = on ? Optional.of(deck.get("transformer", control.get("transformer")))
                : control.find("transformer").flatMap(name -> deck.find("transformer." + name.text()));
        if (target.map(parts::get).orElse(null) instanceof TransformerPart transformer
                && (control.enabled() || !regulated.contains(target.orElseThrow().id()))) {
            Regulator regulator = new Regulator(control, transformer);
            if (on && !regulator.isLocked() && keepingTaps && regulator.tapIsSet()) {
                deck.notes().add("Controls ignored because the deck sets their taps", control.id());
            } else if (on && !regulator.isLocked()) {
                controls.add(regulator);
            }
        }
    }

    private void addSwitch(Element control) {
        if (!control.enabled() || !deck.controlsOn()) {
            return;
        }
        Element capacitor = deck.get("capacitor", control.get("capacitor"));
        if (!capacitor.enabled()) {
            return;
        }
        Part watched = parts.get(control.has("element") ? deck.get(control.get("element")) : capacitor);
        Optional<Part.End> end = Optional.ofNullable(watched)
                .flatMap(part -> part.end(control.count("terminal", 1, 3)));
        if (end.isEmpty() || !(parts.get(capacitor) instanceof ShuntPart shunt)) {
            throw control.error("it must switch a shunt by a terminal of a line, transformer, reactor or capacitor");
        }
        controls.add(new CapacitorSwitch(control, shunt, end.get()));
    }

    /** The load flow gives an island one fixed angle. */
    private void checkSources() {
        List<SourcePart> running = sources.stream().filter(source -> source.element().enabled()).toList();
        running.forEach(source -> source.noteAngle(deck.notes()));
        if (running.size() < 2) {
            return;
        }
        NetworkModel model = Solution.model(levels.network());
        Map<Integer, SourcePart> feeding = new HashMap<>();
        for (SourcePart source : running) {
            SourcePart other = feeding.put(model.grid().island(model.bus(source.innerBus()).orElseThrow()), source);
            if (other != null) {
                throw source.element().error("it runs in parallel with " + other.element().id()
                        + ", and only one source to an island, or one for each phase of a bus, is modelled");
            }
        }
    }

    /** A balanced load flow gives the losses only to generators that run, so a source takes its island's demand. */
    private void dispatch() {
        for (Element source : deck.all("vsource")) {
            Generator generator = levels.network().getGenerator(source.id());
            Bus bus = generator == null ? null : generator.getTerminal().getBusView().getBus();
            if (generator != null && bus != null) {
                generator.setTargetP(bus.getConnectedComponent().getBusStream().mapToDouble(Feeder::demand).sum());
            }
        }
    }

    /** MW. */
    private static double demand(Bus bus) {
        return bus.getLoadStream().mapToDouble(Load::getP0).sum()
                - bus.getGeneratorStream().mapToDouble(Generator::getTargetP).sum()
                - bus.getBatteryStream().mapToDouble(Battery::getTargetP).sum();
    }

    private void settle() {
        for (int round = 0; !controls.isEmpty(); round++) {
            Solution solution = Solution.of(levels.network()).orElseThrow(() -> new InputException("The load flow of '"
                    + deck.name() + "' does not converge, so its controls cannot settle; to import it as it stands,"
                    + " add Set ControlMode=OFF before any Solve"));
            List<Control.Action> actions = controls.stream().flatMap(control -> control.sample(solution).stream())
                    .toList();
            if (actions.isEmpty() || round == MAX_ROUNDS) {
                actions.forEach(action -> deck.notes().add("Controls that do not settle", action.id()));
                return;
            }
            double first = actions.stream().mapToDouble(Control.Action::delay).min().orElseThrow();
            actions.stream().filter(action -> action.delay() == first).forEach(action -> action.change().run());
        }
    }
}
