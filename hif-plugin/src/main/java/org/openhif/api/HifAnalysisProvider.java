package org.openhif.api;

import org.openhif.model.HifVerdict;

import java.util.ServiceLoader;

/** An implementation of {@link HifAnalysis}, found by {@link ServiceLoader}. */
public interface HifAnalysisProvider
        extends SnapshotProvider<HifAnalysisParameters, HifVerdict>, SpecificParameters<HifAnalysisParameters> {
}
