package org.openhif.io.opendss;

/** A bare wire or a cable, from WireData, CNData or TSData. Lengths are in metres, resistances in ohms per metre. */
record Wire(Element data) {
    static final double EPSILON0 = 8.854e-12;
    /** Of a solid round wire: its geometric mean radius over its radius. */
    private static final double SOLID = 0.7788;
    private static final double AC_OVER_DC = 1.02;
    /** Ohm metres of a copper tape. */
    private static final double TAPE = 2.3718e-8;

    boolean isCable() {
        return !data.is("wiredata");
    }

    /** The unit of radii and that of mean radii each stand in for the other. */
    private double unit(String own, String other) {
        double metres = data.metres(data.has(own) ? own : other);
        return Double.isNaN(metres) ? 1 : metres;
    }

    private double size(String property) {
        return data.get(property).positive() * unit("radunits", "gmrunits");
    }

    private double perMetre(double resistance) {
        if (resistance < 0) {
            throw data.error("its resistance is negative");
        }
        return resistance / unit("runits", "runits");
    }

    double resistance(Earth earth) {
        double alternating = data.has("rac") ? data.get("rac").number() : AC_OVER_DC * data.get("rdc").number();
        return earth.resistance(perMetre(alternating), perMetre(data.number("rdc", alternating / AC_OVER_DC)));
    }

    double radius() {
        return switch (data.latest("radius", "diam")) {
            case "radius" -> size("radius");
            case "diam" -> size("diam") / 2;
            default -> size("gmrac") / SOLID;
        };
    }

    double chargedRadius() {
        return data.has("capradius") ? size("capradius") : radius();
    }

    double meanRadius() {
        return data.has("gmrac") ? data.get("gmrac").positive() * unit("gmrunits", "radunits") : SOLID * radius();
    }

    private int strands() {
        return data.count("k", 2, 1000);
    }

    /** Of the circle on which a cable's neutral strands or tape lie. */
    double screenRadius() {
        return data.is("cndata") ? (size("diacable") - size("diastrand")) / 2
                : (size("diashield") - size("tapelayer")) / 2;
    }

    double screenResistance() {
        return data.is("cndata") ? perMetre(data.get("rstrand").number()) / strands()
                : TAPE / (Math.PI * size("diashield") * size("tapelayer")
                        * Math.sqrt(50 / (100 - data.number("tapelap", 20))));
    }

    double screenMeanRadius() {
        if (!data.is("cndata")) {
            return screenRadius();
        }
        double strand = data.has("gmrstrand") ? data.get("gmrstrand").positive() * unit("gmrunits", "radunits")
                : SOLID * size("diastrand") / 2;
        return screenRadius() * Math.pow(strand * strands() / screenRadius(), 1.0 / strands());
    }

    /** The mean distance from its screen to a conductor outside, given that between their centres. */
    double fromScreen(double distance) {
        return data.is("cndata")
                ? distance * Math.pow(1 - Math.pow(screenRadius() / distance, strands()), 1.0 / strands()) : distance;
    }

    /** Farads per metre across a cable's insulation. */
    double capacitance() {
        double outer = size("diains") / 2;
        return 2 * Math.PI * EPSILON0 * data.positive("epsr", 2.3) / Math.log(outer / (outer - size("inslayer")));
    }
}
