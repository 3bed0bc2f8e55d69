package org.openhif.benchmark;

import com.powsybl.iidm.network.Network;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.EstimateTable;
import org.openhif.model.Frame;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The time of a frame through {@link StateEstimation}, on one thread. */
final class Estimating {
    /** The readings of the frames that are made beforehand, and played to and fro. */
    private static final int READINGS = 10_000_000;
    /** In ms, from the first estimate on. */
    private static final double WARM_UP = 2000;
    private static final double TIMED = 1500;

    private Estimating() {
    }

    static Map<Figure, Double> measure(Workload workload) {
        List<Frame> frames = Workload.take(workload.frames(), Math.max(2, READINGS / workload.plan().size()));
        return Map.of(Figure.ESTIMATE, time(workload, frames, Set.of(EstimateTable.VOLTAGES)),
                Figure.LONE_ESTIMATE, time(workload, frames, Set.of(EstimateTable.VOLTAGES, EstimateTable.DEVIATIONS)),
                Figure.WHOLE_ESTIMATE, time(workload, frames, EstimateTable.ALL));
    }

    /** The mean in ms, so that the frames that are factorised anew count. */
    private static double time(Workload workload, List<Frame> frames, Set<EstimateTable> tables) {
        List<Double> ends = new ArrayList<>();
        Iterable<Frame> stream = () -> Stream.generate(Workload.toAndFro(frames))
                .takeWhile(frame -> ends.isEmpty() || ends.getLast() < ends.getFirst() + WARM_UP + TIMED).iterator();
        Network network = workload.network();
        StateEstimation.find().stream(network, network.getVariantManager().getWorkingVariantId(),
                Readings.of(workload.plan()).withFrames(stream),
                RunParameters.of(new StateEstimationParameters().setTables(tables)).setThreads(1), estimate -> {
                    if (estimate.status() == Status.NOT_CONVERGED) {
                        throw new IllegalStateException(estimate.message());
                    }
                    ends.add(Clocks.wall());
                });
        int warm = (int) ends.stream().filter(end -> end < ends.getFirst() + WARM_UP).count();
        return (ends.getLast() - ends.get(warm - 1)) / (ends.size() - warm);
    }
}
