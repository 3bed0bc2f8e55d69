package org.openhif.io.opendss;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

/** Plays the commands of a deck. Those that describe the circuit change the {@link Deck}; none is ever executed. */
final class Script {
    static final int MAX_DEPTH = 32;
    static final int MAX_FILES = 20_000;
    private static final Vocabulary COMMANDS = new Vocabulary("""
            new edit more m ~ select save show solve enable disable plot reset compile set dump open close redirect help
            quit ? next panel sample clear about calcvoltagebases setkvbase buildy get init export fileedit voltages
            currents powers seqvoltages seqcurrents seqpowers losses phaselosses cktlosses allocateloads formedit totals
            capacity classes userclasses zsc zsc10 zscrefresh ysc puvoltages varvalues varnames buscoords makebuslist
            makeposseq reduce interpolate alignfile top rotate vdiff summary distribute di_plot comparecases
            yearlycurves cd visualize closedi doscmd estimate reconductor addbusmarker uuids guids setloadandgenkv
            cvrtloadshapes nodediff rephase setbusxy updatestorage obfuscate latlongcoords batchedit pstcalc variable
            reprocessbuses clearbusmarkers relcalc var cleanup finishtimestep nodelist connect disconnect remove
            calcincmatrix calclaplacian exportoverloads exportvviolations zsc012 allpceatbus allpdeatbus totalpowers
            giscoords clearall comhelp newactor wait solveall abort clone _initsnap _solvenocontrol _samplecontrols
            _docontrolactions _showcontrolqueue _solvedirect _solvepflow""");

    private final DeckFiles files;
    private final Deck deck;
    private final Editor editor;
    private final Runnable settle;
    private final Deque<String> reading = new ArrayDeque<>();
    private final Map<String, Value> variables = new HashMap<>();
    private String folder = "";
    private int opened;
    private @Nullable Element active;
    private boolean defining;
    private boolean solved;

    /** @param settle lets the deck's controls act on the circuit as it stands */
    Script(DeckFiles files, Deck deck, Runnable settle) {
        this.files = files;
        this.deck = deck;
        this.editor = new Editor(deck, new LoadShapes(files, deck, () -> folder));
        this.settle = settle;
    }

    void play(String file) {
        reading.addLast(file);
        folder = DeckFiles.folder(file);
        try (DeckLines lines = files.open(file)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                command(line.stripLeading().startsWith("~") ? line.replaceFirst("~", "~ ") : line, lines.where());
            }
        } catch (IOException e) {
            throw new InputException(file + ": cannot be read: " + FileErrors.reason(e), e);
        }
        reading.removeLast();
    }

    private void command(String line, Where where) throws IOException {
        Tokens tokens = new Tokens(line, where, variables);
        Value first = tokens.next();
        if (first == null || first.name().isEmpty() && first.text().isEmpty()) {
            return;
        }
        if (!first.name().isEmpty()) {
            assign(first, tokens);
            return;
        }
        String command = COMMANDS.complete(first.text());
        switch (command) {
            case "new" -> create(tokens.required("the name of the new object"), tokens);
            case "edit" -> editor.edit(select(tokens.required("the object to edit")), tokens.next(), tokens, false);
            case "more", "m", "~" -> {
                Pitfalls.noteContinuation(active(where), deck.notes());
                editor.edit(active(where), tokens.next(), tokens, defining);
            }
            case "select" -> select(tokens.required("the object to select"));
            case "batchedit" -> batchEdit(line, tokens.required("the pattern of the objects to edit"));
            case "enable", "disable" -> enable(tokens.required("the object to " + command), command.equals("enable"));
            case "open", "close" -> select(tokens.required("the object to " + command))
                    .setOpen(index(tokens.next(), 1), index(tokens.next(), 0), command.equals("open"));
            case "redirect", "compile" -> include(tokens.required("the file's name"), command.equals("compile"));
            case "cd" -> changeFolder(tokens.required("the folder's name"));
            case "set", "solve", "solveall" -> {
                setOptions(tokens);
                if (!command.equals("set")) {
                    solve();
                }
            }
            case "reset" -> {
                Value what = tokens.next();
                if (what == null || what.is("c")) {
                    resetSwitches();
                }
                deck.notes().add("Commands ignored, but for the state of switches", command);
            }
            case "clear", "clearall" -> {
                deck.clear();
                active = null;
                solved = false;
            }
            case "var" -> define(tokens);
            case "buscoords", "latlongcoords" ->
                readPositions(tokens.required("the file's name"), command.equals("latlongcoords"));
            case "setbusxy" -> setPosition(tokens);
            case "calcvoltagebases", "buildy" -> buildAdmittances();
            case "makebuslist", "reprocessbuses" -> { }
            case "allocateloads", "estimate", "makeposseq", "reduce", "distribute", "reconductor", "rephase", "remove",
                 "setloadandgenkv", "capacity" ->
                throw where.error("the command " + command + " would change the circuit and is not modelled;"
                        + " run it in OpenDSS, and import what Save Circuit writes");
            case "" -> throw where.error(Where.quote(first.text()) + " is not an OpenDSS command");
            default -> deck.notes().add("Commands ignored", command);
        }
    }

    /** What a solution leaves behind. Regulators and capacitor controls cost load flows, so they settle later. */
    private void solve() {
        buildAdmittances();
        deck.all("swtcontrol").forEach(control -> SwitchControl.solve(control, deck));
        solved |= deck.controlsOn();
    }

    private void buildAdmittances() {
        deck.all("line").stream().filter(Element::enabled).forEach(line -> LineSettings.solve(line, deck));
        Stream.of("line", "capacitor").flatMap(kind -> deck.all(kind).stream())
                .forEach(element -> element.put(Pitfalls.SOLVED, 1));
    }

    private void resetSwitches() {
        deck.all("swtcontrol").stream().filter(Element::enabled).forEach(control -> SwitchControl.reset(control, deck));
        Protection.KINDS.stream().flatMap(kind -> deck.all(kind).stream()).filter(Element::enabled)
                .forEach(device -> Protection.reset(device, deck));
    }

    private Element active(Where where) {
        if (active == null) {
            throw where.error("the line continues an object, but there is none before it");
        }
        return active;
    }

    private Kind kindOf(Value name) {
        int dot = name.text().indexOf('.');
        if (dot < 0 && active == null) {
            throw name.error("needs a class, as in Line.L1");
        }
        return dot < 0 ? active(name.where()).kind() : Kind.named(name.text().substring(0, dot), name.where());
    }

    private static Value withoutKind(Value name) {
        return name.with(name.text().substring(name.text().indexOf('.') + 1));
    }

    private void create(Value name, Tokens tokens) {
        active = name.is("circuit.") ? deck.newCircuit(withoutKind(name).text(), name.where())
                : deck.create(kindOf(name), withoutKind(name).text(), name.where());
        defining = true;
        noteChange(active);
        editor.edit(active, tokens.next(), tokens, true);
    }

    private Element select(Value name) {
        if (name.is("circuit.")) {
            return select(name.with("vsource.source"));
        }
        Kind kind = kindOf(name);
        // OpenDSS has some objects from the start, such as LoadShape.default.
        boolean builtIn = kind.role() == Kind.Role.IGNORED
                && deck.find(kind.name() + "." + withoutKind(name).text()).isEmpty();
        active = builtIn ? deck.create(kind, withoutKind(name).text(), name.where())
                : deck.get(kind.name(), withoutKind(name));
        defining = false;
        noteChange(active);
        return active;
    }

    /** OpenDSS goes on from the positions of the last solution, so its controls may end elsewhere in their bands. */
    private void noteChange(Element element) {
        if (solved && element.kind().role() == Kind.Role.MODELLED
                && !(deck.all("regcontrol").isEmpty() && deck.all("capcontrol").isEmpty())) {
            deck.notes().add("Changed after a Solve, where controls settle afresh and not from that solution",
                    element.id());
        }
    }

    /** Class.name.property=value, or property=value for the object of before. */
    private void assign(Value first, Tokens tokens) {
        int dot = first.name().lastIndexOf('.');
        Element element = dot < 0 ? active(first.where())
                : select(new Value("", first.name().substring(0, dot), false, first.where()));
        editor.edit(element, new Value(first.name().substring(dot + 1), first.text(), first.quoted(), first.where()),
                tokens, defining);
    }

    private void batchEdit(String line, Value name) {
        NamePattern pattern = new NamePattern(withoutKind(name));
        for (Element element : deck.all(kindOf(name).name())) {
            if (pattern.matches(element.name())) {
                noteChange(element);
                Tokens tokens = new Tokens(line, name.where(), variables);
                tokens.next();
                tokens.next();
                editor.edit(element, tokens.next(), tokens, false);
            }
        }
    }

    private void enable(Value name, boolean enabled) {
        List<Element> elements = name.text().endsWith(".*") ? deck.all(kindOf(name).name()) : List.of(select(name));
        elements.forEach(element -> element.put("enabled", name.with(enabled ? "yes" : "no")));
    }

    private static int index(@Nullable Value value, int otherwise) {
        int given = value == null ? 0 : value.integer(0, Nodes.MAX_CONDUCTORS);
        return given == 0 ? otherwise : given;
    }

    private void setOptions(Tokens tokens) throws IOException {
        for (Value option = tokens.next(); option != null; option = tokens.next()) {
            String name = Options.name(option);
            // Controls that are turned off after a solution stay where it left them.
            if (solved && name.equals("controlmode") && option.is("o")) {
                settle.run();
                solved = false;
            }
            if (name.equals("mode")) {
                resetSwitches();
            }
            if (name.equals("datapath")) {
                changeFolder(option);
            } else {
                Options.set(option, deck, editor);
            }
        }
    }

    private void define(Tokens tokens) {
        for (Value value = tokens.next(); value != null; value = tokens.next()) {
            if (value.text().length() > DeckLines.MAX_LINE) {
                throw value.error("is longer than the limit of " + DeckLines.MAX_LINE + " characters");
            }
            variables.put(value.name().toLowerCase(Locale.ROOT), value);
        }
    }

    private void changeFolder(Value name) throws IOException {
        files.find(folder, name.text(), true).ifPresentOrElse(found -> folder = found.isEmpty() ? "" : found + "/",
                () -> deck.notes().add("Folders not found", Where.quote(name.text())));
    }

    /** After Compile, unlike Redirect, the included file's folder stays the current one. */
    private void include(Value name, boolean staying) throws IOException {
        Optional<String> found = files.find(folder, name.text(), false);
        String file = (found.isPresent() ? found : files.find(folder, name.text() + ".dss", false))
                .orElseThrow(() -> name.error("cannot be read: no such file"));
        if (reading.contains(file)) {
            throw name.where().error("the files include each other in a cycle: " + String.join(" > ", reading) + " > "
                    + file);
        }
        if (reading.size() > MAX_DEPTH) {
            throw name.where().error("files are included deeper than the limit of " + MAX_DEPTH);
        }
        if (++opened > MAX_FILES) {
            throw name.where().error("files are included more often than the limit of " + MAX_FILES);
        }
        String before = folder;
        play(file);
        folder = staying ? DeckFiles.folder(file) : before;
    }

    /** Rows of a bus and two numbers; any other row is taken for a heading. */
    private void readPositions(Value name, boolean latitudeFirst) throws IOException {
        Optional<String> file = files.find(folder, name.text(), false);
        if (file.isEmpty()) {
            deck.notes().add("Coordinate files not found", Where.quote(name.text()));
            return;
        }
        int before = deck.positions().size();
        try (DeckLines lines = files.open(file.get())) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                // A spreadsheet that separates by semicolons writes decimal commas.
                Tokens row = new Tokens(line.indexOf(';') < 0 ? line : line.replace(',', '.').replace(';', ' '),
                        lines.where(), Map.of());
                Value bus = row.next();
                Value first = row.next();
                Value second = row.next();
                if (bus != null && !bus.text().isEmpty() && first != null && first.isNumber()
                        && second != null && second.isNumber()) {
                    place(bus, latitudeFirst ? second : first, latitudeFirst ? first : second, latitudeFirst);
                }
            }
        }
        if (deck.positions().size() == before && before == 0) {
            deck.notes().add("Coordinate files without a row of a bus and two numbers", file.get());
        }
    }

    private void setPosition(Tokens tokens) {
        Map<String, Value> given = new HashMap<>();
        for (String name : List.of("bus", "x", "y")) {
            Value value = tokens.required("the " + name + " of SetBusXY");
            given.put(value.name().isEmpty() ? name : value.name().toLowerCase(Locale.ROOT), value);
        }
        Value bus = given.get("bus");
        Value x = given.get("x");
        Value y = given.get("y");
        if (bus != null && x != null && y != null) {
            place(bus, x, y, false);
        }
    }

    private void place(Value bus, Value x, Value y, boolean geographic) {
        if (deck.positions().size() == Deck.MAX_ELEMENTS) {
            throw bus.where().error("there are more coordinates than the limit of " + Deck.MAX_ELEMENTS);
        }
        deck.positions().put(Nodes.of(bus, 0, 0).bus(), new Deck.Position(x.number(), y.number(), geographic));
    }
}
