package org.openhif.iidm.extensions;

import com.powsybl.commons.extensions.AbstractExtension;
import com.powsybl.iidm.network.Injection;

/**
 * The voltage at which a load or generator has its stated power, and the band in which its model holds.
 *
 * <p>Above the band each leg keeps the impedance that it has at the top. Under {@code low} it has its rated impedance,
 * and from there up to the band its current is linear in the voltage.
 */
public final class VoltageBand<I extends Injection<I>> extends AbstractExtension<I> {
    public static final String NAME = "voltageBand";

    private final double ratedU;
    private final double low;
    private final double min;
    private final double max;
    private final boolean ratedAtEdges;

    /** A band at whose edges the power has no step. */
    public VoltageBand(double ratedU, double low, double min, double max) {
        this(ratedU, low, min, max, false);
    }

    /**
     * @param ratedU       kV across one leg; the other three voltages are in per unit of it
     * @param ratedAtEdges whether the power steps back to the stated one just outside the band, whatever the model
     *                     gives just inside, as that of OpenDSS's exponential load does
     */
    public VoltageBand(double ratedU, double low, double min, double max, boolean ratedAtEdges) {
        Require.positive("The rated voltage", ratedU);
        Require.positive("The top of a voltage band", max);
        Require.that(low >= 0 && low <= max && min >= 0 && min <= max,
                "The lower voltages of a band must lie between 0 and its top");
        this.ratedU = ratedU;
        this.low = low;
        this.min = min;
        this.max = max;
        this.ratedAtEdges = ratedAtEdges;
    }

    @Override
    public String getName() {
        return NAME;
    }

    public double getRatedU() {
        return ratedU;
    }

    public double getLow() {
        return low;
    }

    public double getMin() {
        return min;
    }

    public double getMax() {
        return max;
    }

    public boolean isRatedAtEdges() {
        return ratedAtEdges;
    }
}
