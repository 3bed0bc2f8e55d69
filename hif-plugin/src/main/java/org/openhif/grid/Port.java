package org.openhif.grid;

/** A place where current leaves a bus: a branch terminal or an injection. */
public sealed interface Port {
    /** A terminal of a branch, both by index. */
    record OfBranch(int branch, int terminal) implements Port {
    }

    /** An injection, by index. */
    record OfInjection(int injection) implements Port {
    }
}
