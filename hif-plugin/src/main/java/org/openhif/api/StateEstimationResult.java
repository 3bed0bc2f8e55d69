package org.openhif.api;

import org.openhif.io.json.Json;
import org.openhif.model.StateEstimate;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The result of a {@link StateEstimation}.
 *
 * @param estimates one for each frame, in their order
 */
public record StateEstimationResult(List<StateEstimate> estimates) {
    private static final String VERSION = "1.0";

    public StateEstimationResult {
        estimates = List.copyOf(Objects.requireNonNull(estimates, "the field 'estimates' is missing"));
    }

    /** Reads what {@link #write} or {@code itools state-estimation --output-format JSON} wrote. */
    public static StateEstimationResult read(Path jsonFile) {
        return Json.read(jsonFile, VERSION, StateEstimationResult.class);
    }

    public void write(Path jsonFile) {
        Json.write(jsonFile, VERSION, this);
    }

    /** The estimate of the last frame. */
    public StateEstimate last() {
        return estimates.getLast();
    }
}
