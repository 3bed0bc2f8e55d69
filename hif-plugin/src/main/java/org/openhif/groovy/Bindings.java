package org.openhif.groovy;

import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import org.codehaus.groovy.runtime.MethodClosure;

/** Binds functions for scripts. Every script of an installation loads these, so binding does no work. */
abstract class Bindings implements GroovyScriptExtension {
    /** Binds a name to all overloads of a public method; the owner is an object, or a class for static methods. */
    static void bind(Binding binding, String name, Object owner, String method) {
        binding.setVariable(name, new MethodClosure(owner, method));
    }

    @Override
    public final void unload() {
        // Nothing is held between scripts.
    }
}
