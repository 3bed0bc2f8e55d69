package org.openhif.groovy;

import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import org.codehaus.groovy.runtime.MethodClosure;

import java.nio.file.Path;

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

    @Override
    public final void unload() {
        // Nothing is held between scripts.
    }
}
