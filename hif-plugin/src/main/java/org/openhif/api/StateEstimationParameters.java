package org.openhif.api;

import com.google.common.collect.Sets;
import com.powsybl.commons.config.PlatformConfig;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.model.EstimateTable;

import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;

/** How a {@link StateEstimation} runs. Its configuration module is {@code state-estimation-default-parameters}. */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public final class StateEstimationParameters extends SnapshotParameters<StateEstimationParameters> {
    private static final Set<EstimateTable> WRITTEN = Sets.immutableEnumSet(EstimateTable.VOLTAGES,
            EstimateTable.FLOWS, EstimateTable.DEVIATIONS, EstimateTable.RESIDUALS);

    private double badDataProbability = EstimatorSettings.DEFAULT.badDataProbability();
    private boolean removeBadData = EstimatorSettings.DEFAULT.removeBadData();
    private boolean writeState;
    private Set<EstimateTable> tables = EstimateTable.ALL;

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

    public Set<EstimateTable> getTables() {
        return tables;
    }

    /**
     * The tables that each estimate holds; all by default. Every frame is searched for bad data whatever they are.
     * With no more than voltages and flows, consecutive frames share a factorisation: that is several times as fast,
     * and runs on one thread.
     */
    public StateEstimationParameters setTables(Set<EstimateTable> tables) {
        checked(tables != null && !tables.isEmpty() && tables.stream().allMatch(Objects::nonNull),
                "tables must name one or more of " + EstimateTable.ALL, tables);
        checked(!tables.contains(EstimateTable.DEVIATIONS) || tables.contains(EstimateTable.VOLTAGES)
                || tables.contains(EstimateTable.FLOWS), "tables must have VOLTAGES or FLOWS for DEVIATIONS", tables);
        this.tables = Sets.immutableEnumSet(tables);
        return this;
    }

    EstimatorSettings settings() {
        checked(!writeState || tables.containsAll(WRITTEN),
                "To write the state into the network, tables must have " + WRITTEN, tables);
        return new EstimatorSettings(getMaxIterations(), badDataProbability, removeBadData, getTargetRedundancy(),
                tables);
    }

    @Override
    boolean linksFrames() {
        return super.linksFrames() || settings().keepsFactor();
    }

    @Override
    Iterable<StateEstimationProvider> providers() {
        return ServiceLoader.load(StateEstimationProvider.class, StateEstimationProvider.class.getClassLoader());
    }
}
