package org.openhif.report;

/** A position in a drawing; y grows downwards. */
record Point(double x, double y) {
    Point plus(double dx, double dy) {
        return new Point(x + dx, y + dy);
    }

    Point times(double factor) {
        return new Point(x * factor, y * factor);
    }

    double distance(Point other) {
        return Math.hypot(other.x - x, other.y - y);
    }

    /** The point at a share of the way to another. */
    Point towards(Point other, double share) {
        return plus((other.x - x) * share, (other.y - y) * share);
    }
}
