package org.openhif.api;

import java.util.Objects;

/** This plugin's name and version among PowSyBl's providers. */
final class OpenHif {
    static final String NAME = "OpenHif";

    private OpenHif() {
    }

    static String version() {
        return Objects.requireNonNullElse(OpenHif.class.getPackage().getImplementationVersion(), "development");
    }
}
