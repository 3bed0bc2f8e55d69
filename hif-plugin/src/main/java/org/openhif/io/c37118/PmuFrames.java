package org.openhif.io.c37118;

import org.openhif.io.SourceHealth;
import org.openhif.io.TolerantFrames;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.InputException;

import java.util.List;
import java.util.function.Consumer;

/** The frames of a meter plan, from IEEE C37.118.2 streams. */
public interface PmuFrames extends TolerantFrames {
    /** One for each source, in their order. */
    List<Counters> counters();

    @Override
    default List<SourceHealth> health() {
        return counters().stream().map(Counters::health).toList();
    }

    /**
     * Starts to read sources that are all live or all recorded.
     *
     * @param notices told of connections, failures and changes, on any thread
     */
    static PmuFrames open(List<PmuSource> sources, MeasurementsFile meters, Timing timing, Consumer<String> notices) {
        List<PmuSource.Live> live = only(PmuSource.Live.class, sources);
        if (live.isEmpty()) {
            return new ReplayedFrames(only(PmuSource.Recorded.class, sources), meters, notices);
        }
        if (live.size() < sources.size()) {
            throw new InputException("Recordings and live sources cannot be read together");
        }
        SharedPort.requireOwnIds(live);
        return new LiveFrames(live, meters, timing, notices).start();
    }

    private static <S extends PmuSource> List<S> only(Class<S> kind, List<PmuSource> sources) {
        return sources.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
