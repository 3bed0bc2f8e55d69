package org.openhif.metering;

import org.openhif.model.Reporting;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How one meter reports, as its latest new values show it. Even gaps between them are a scan, and uneven ones are
 * reports by exception. That a reading is a mean cannot be seen.
 */
public final class ObservedReporting {
    private static final int REMEMBERED = 16;
    /** Gaps that differ by less than this share are the same. */
    private static final double JITTER = 0.25;
    /** A scan may lose a reading now and then. */
    private static final double EVEN_SHARE = 0.75;

    private final double[] gaps = new double[REMEMBERED];
    private final double[] percents = new double[REMEMBERED];
    private long changes;
    private Reporting reporting = Reporting.UNSTATED;

    /** Takes a new value that came so many seconds after the one before it, and differs from it by such a share. */
    public void add(double gap, double share) {
        gaps[(int) (changes % REMEMBERED)] = gap;
        percents[(int) (changes % REMEMBERED)] = Math.min(100, 100 * share);
        changes++;
        if (changes < REMEMBERED || changes % REMEMBERED == 0) {
            reporting = assess((int) Math.min(changes, REMEMBERED));
        }
    }

    private Reporting assess(int count) {
        double[] sorted = Arrays.stream(gaps, 0, count).sorted().toArray();
        double usual = sorted[(count - 1) / 2];
        if (Arrays.stream(sorted).filter(gap -> Math.abs(gap - usual) <= JITTER * usual).count()
                >= EVEN_SHARE * count) {
            return new Reporting(usual, 0, 0);
        }
        // The longest gaps end in the reports that come now and then, whatever the value. The others passed the band.
        double[] passed = IntStream.range(0, count).filter(k -> gaps[k] < (1 - JITTER / 2) * sorted[count - 1])
                .mapToDouble(k -> percents[k]).sorted().toArray();
        return new Reporting(sorted[0], passed[(passed.length - 1) / 2], 0);
    }

    /** Unstated until there have been two values. */
    public Reporting reporting() {
        return reporting;
    }
}
