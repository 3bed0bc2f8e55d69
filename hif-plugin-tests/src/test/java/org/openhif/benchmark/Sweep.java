package org.openhif.benchmark;

import org.openhif.model.Phase;

import java.util.Arrays;

/**
 * The backward-forward load flow of a {@link Feeder}. It shares no code with the plugin, and is quick enough to make
 * frames as they are needed. Arrays hold a real and an imaginary part for each conductor, from {@link #at} on.
 */
final class Sweep {
    private static final double TOLERANCE = 1e-7;
    private static final int MAX_SWEEPS = 100;
    /** A line drops z1 (I + MUTUAL (Ia + Ib + Ic)) on the phase that carries I. */
    private static final double MUTUAL = (Feeder.ZERO_SEQUENCE_RATIO - 1) / 3;

    private final Feeder feeder;
    /** kV phase to earth. */
    private final double[] voltage;
    /** kA into each bus from its parent, or from the source. */
    private final double[] current;

    Sweep(Feeder feeder) {
        this.feeder = feeder;
        voltage = new double[6 * feeder.buses()];
        current = new double[voltage.length];
        for (int k = 0; k < voltage.length; k += 2) {
            double angle = Phase.ALL.get(k / 2 % 3).angle();
            voltage[k] = feeder.kv() / Math.sqrt(3) * Math.cos(angle);
            voltage[k + 1] = feeder.kv() / Math.sqrt(3) * Math.sin(angle);
        }
    }

    static int at(int bus, int phase) {
        return 6 * bus + 2 * phase;
    }

    /** Solves for loads in MW and Mvar, starting from the last solution. */
    void solve(double[] loads) {
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            gatherCurrents(loads);
            if (dropVoltages() < TOLERANCE) {
                return;
            }
        }
        throw new IllegalStateException("The feeder cannot carry its load");
    }

    /** MW at one conductor's voltage, of the current that feeds another. */
    double activePower(int v, int i) {
        return voltage[v] * current[i] + voltage[v + 1] * current[i + 1];
    }

    /** Mvar, likewise. */
    double reactivePower(int v, int i) {
        return voltage[v + 1] * current[i] - voltage[v] * current[i + 1];
    }

    private void gatherCurrents(double[] loads) {
        Arrays.fill(current, 0);
        for (int bus = feeder.buses() - 1; bus > 0; bus--) {
            int parent = feeder.sections().get(bus).parent();
            for (int phase = 0; phase < 3; phase++) {
                int k = at(bus, phase);
                double squared = voltage[k] * voltage[k] + voltage[k + 1] * voltage[k + 1];
                current[k] += (loads[k] * voltage[k] + loads[k + 1] * voltage[k + 1]) / squared;
                current[k + 1] += (loads[k] * voltage[k + 1] - loads[k + 1] * voltage[k]) / squared;
                current[at(parent, phase)] += current[k];
                current[at(parent, phase) + 1] += current[k + 1];
            }
        }
    }

    /** Returns the largest change, in kV. */
    private double dropVoltages() {
        double change = 0;
        for (int bus = 1; bus < feeder.buses(); bus++) {
            Feeder.Section section = feeder.sections().get(bus);
            double r = section.impedance().getReal();
            double x = section.impedance().getImaginary();
            int a = at(bus, 0);
            double mutualRe = MUTUAL * (current[a] + current[a + 2] + current[a + 4]);
            double mutualIm = MUTUAL * (current[a + 1] + current[a + 3] + current[a + 5]);
            for (int phase = 0; phase < 3; phase++) {
                int k = at(bus, phase);
                int up = at(section.parent(), phase);
                double re = voltage[up] - r * (current[k] + mutualRe) + x * (current[k + 1] + mutualIm);
                double im = voltage[up + 1] - r * (current[k + 1] + mutualIm) - x * (current[k] + mutualRe);
                change = Math.max(change, Math.abs(re - voltage[k]) + Math.abs(im - voltage[k + 1]));
                voltage[k] = re;
                voltage[k + 1] = im;
            }
        }
        return change;
    }
}
