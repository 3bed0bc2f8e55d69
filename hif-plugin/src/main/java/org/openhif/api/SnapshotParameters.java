package org.openhif.api;

import org.openhif.estimation.EstimatorSettings;

/**
 * The parameters that state estimation and fault analysis share.
 *
 * @param <P> the class itself
 */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public abstract class SnapshotParameters<P extends SnapshotParameters<P>> extends AbstractParameters<P> {
    private int maxIterations = EstimatorSettings.DEFAULT.maxIterations();
    private double targetRedundancy;
    private double pseudoMeasurementPercent;

    SnapshotParameters(String module, Class<P> type) {
        super(module, type);
    }

    public int getMaxIterations() {
        return maxIterations;
    }

    /** After so many iterations a frame counts as not converged. */
    public P setMaxIterations(int maxIterations) {
        this.maxIterations = checked(maxIterations >= 1, "maxIterations must be 1 or more", maxIterations);
        return typed();
    }

    public double getTargetRedundancy() {
        return targetRedundancy;
    }

    /**
     * Adds synthetic measurements from the previous frame's estimate, until there are so many readings for each
     * state. This declares the frames consecutive, so they run on one thread. 0, the default, adds none.
     */
    public P setTargetRedundancy(double targetRedundancy) {
        this.targetRedundancy = notNegative("targetRedundancy", targetRedundancy);
        return typed();
    }

    public double getPseudoMeasurementPercent() {
        return pseudoMeasurementPercent;
    }

    /**
     * Takes the network's own loads as readings where they have no meter, with this standard deviation in percent.
     * 0, the default, takes none.
     */
    public P setPseudoMeasurementPercent(double percent) {
        this.pseudoMeasurementPercent = notNegative("pseudoMeasurementPercent", percent);
        return typed();
    }

    /** Whether a frame's result depends on the frames before it, so that threads cannot share them. */
    boolean linksFrames() {
        return targetRedundancy > 0;
    }
}
