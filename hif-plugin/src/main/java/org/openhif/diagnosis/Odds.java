package org.openhif.diagnosis;

/** What speaks for a cause beside the residuals. */
interface Odds {
    /** Every cause is as likely as any other, and can have any size. */
    Odds EVEN = new Odds() {
        @Override
        public Range sizes(int h) {
            return new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }

        @Override
        public double logPrior(int h, double size, double deviation) {
            return 0;
        }
    };

    /** In SI units. */
    record Range(double low, double high) {
        double clamp(double size) {
            return Math.max(low, Math.min(high, size));
        }
    }

    /** The sizes that a cause can have. */
    Range sizes(int h);

    /** The logarithm of its prior odds against a fault, given its estimated size and the deviation of that. */
    double logPrior(int h, double size, double deviation);
}
