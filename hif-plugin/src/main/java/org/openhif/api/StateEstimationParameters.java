package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import org.openhif.estimation.EstimatorSettings;

import java.util.ServiceLoader;

/** How a {@link StateEstimation} runs. Its configuration module is {@code state-estimation-default-parameters}. */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public final class StateEstimationParameters extends SnapshotParameters<StateEstimationParameters> {
    private double badDataProbability = EstimatorSettings.DEFAULT.badDataProbability();
    private boolean removeBadData = EstimatorSettings.DEFAULT.removeBadData();
    private boolean writeState;

    /** The built-in defaults. */
    public StateEstimationParameters() {
        super("state-estimation-default-parameters", StateEstimationParameters.class);
    }

    /** The defaults, as the platform configuration changes them. */
    public static StateEstimationParameters load() {
        return new StateEstimationParameters().update(PlatformConfig.defaultConfig());
    }

    public double getBadDataProbability() {
        return badDataProbability;
    }

    /** The probability that a frame of sound readings is said to hold bad data. */
    public StateEstimationParameters setBadDataProbability(double probability) {
        this.badDataProbability = probability("badDataProbability", probability);
        return this;
    }

    public boolean isRemoveBadData() {
        return removeBadData;
    }

    /** Whether a reading that is found bad is left out of the final estimate. */
    public StateEstimationParameters setRemoveBadData(boolean removeBadData) {
        this.removeBadData = removeBadData;
        return this;
    }

    public boolean isWriteState() {
        return writeState;
    }

    /** Whether the last frame's voltages, flows and observability are written into the network's variant. */
    public StateEstimationParameters setWriteState(boolean writeState) {
        this.writeState = writeState;
        return this;
    }

    EstimatorSettings settings() {
        return new EstimatorSettings(getMaxIterations(), badDataProbability, removeBadData, getTargetRedundancy());
    }

    @Override
    Iterable<StateEstimationProvider> providers() {
        return ServiceLoader.load(StateEstimationProvider.class, StateEstimationProvider.class.getClassLoader());
    }
}
