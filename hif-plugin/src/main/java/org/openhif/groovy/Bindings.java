package org.openhif.groovy;

import com.powsybl.contingency.Contingency;
import com.powsybl.contingency.list.ContingencyList;
import com.powsybl.iidm.network.Network;
import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.codehaus.groovy.runtime.MethodClosure;
import org.openhif.api.Readings;
import org.openhif.io.json.ContingenciesFile;
import org.openhif.model.MeterPlan;

/** Binds functions for scripts. Every script of an installation loads these, so binding does no work. */
abstract class Bindings implements GroovyScriptExtension {
    /** Binds a name to all overloads of a public method; the owner is an object, or a class for static methods. */
    static void bind(Binding binding, String name, Object owner, String method) {
        binding.setVariable(name, new MethodClosure(owner, method));
    }

    /** A file as a script names it: a path, a file or a string. */
    static Path path(Object file) {
        return file instanceof Path path ? path : Path.of(file.toString());
    }

    /** Meters as a script names them: readings, a network that holds them, a plan, or a measurements file. */
    static Readings meters(Object given) {
        return switch (given) {
            case Readings readings -> readings;
            case Network network -> Readings.of(network);
            case MeterPlan plan -> Readings.of(plan);
            default -> Readings.read(path(given));
        };
    }

    /** Contingencies as a script names them: one, a list, a PowSyBl contingency list, or the file of one. */
    static List<Contingency> contingencies(Object given, Network network) {
        return switch (given) {
            case Contingency one -> List.of(one);
            case ContingencyList list -> ContingenciesFile.all(list, network).toList();
            case Collection<?> items -> items.stream().flatMap(item -> contingencies(item, network).stream()).toList();
            default -> ContingenciesFile.read(path(given), network);
        };
    }

    static Map<String, ?> without(Map<String, ?> named, String name) {
        Map<String, ?> rest = new LinkedHashMap<>(named);
        rest.remove(name);
        return rest;
    }

    @Override
    public final void unload() {
        // Nothing is held between scripts.
    }
}
