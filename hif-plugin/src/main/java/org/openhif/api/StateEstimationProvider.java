package org.openhif.api;

import org.openhif.model.StateEstimate;

import java.util.ServiceLoader;

/** An implementation of {@link StateEstimation}, found by {@link ServiceLoader}. */
public interface StateEstimationProvider extends SnapshotProvider<StateEstimationParameters, StateEstimate>,
        SpecificParameters<StateEstimationParameters> {
}
