package org.openhif.api;

import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.grid.LoadFlow;
import org.openhif.metering.IntervalFrames;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.Placement;
import org.openhif.monitoring.Outlook;
import org.openhif.planning.Detectability;
import org.openhif.planning.PmuPlacement;

/**
 * Maps how small a fault the meters can see at each place, and where new PMUs would help most. The map is drawn at the
 * readings' first frame, or at the network's own loads if the meters have no values. Contingencies and placement always
 * use the network's loads.
 *
 * <pre>{@code
 * HifDetectability.run(network, Readings.of(plan), new HifDetectabilityParameters().setPmuCount(3)).placement();
 * }</pre>
 */
public final class HifDetectability {
    /** In seconds, of a meter that reports by exception. */
    private static final double LONGEST_SILENCE = 300;

    private final Network network;
    private final Readings readings;
    private final RunParameters<HifDetectabilityParameters> run;
    private final HifDetectabilityParameters parameters;
    private final RunLog log;

    private HifDetectability(Network network, Readings readings, RunParameters<HifDetectabilityParameters> run) {
        this.network = network;
        this.readings = readings;
        this.run = run;
        parameters = run.getParameters().copy();
        log = new RunLog("openhif.detectability", network, readings, run);
    }

    /** On the working variant, with the parameters of the platform configuration. */
    public static DetectabilityResult run(Network network, Readings readings) {
        return run(network, readings, HifDetectabilityParameters.load());
    }

    public static DetectabilityResult run(Network network, Readings readings, HifDetectabilityParameters parameters) {
        return run(network, readings, List.of(), parameters);
    }

    public static DetectabilityResult run(Network network, Readings readings, List<Contingency> contingencies,
                                          HifDetectabilityParameters parameters) {
        return run(network, Variants.working(network), readings, contingencies, RunParameters.of(parameters));
    }

    /** Each contingency is applied to a passing copy of the variant. */
    public static DetectabilityResult run(Network network, String variantId, Readings readings,
                                          List<Contingency> contingencies,
                                          RunParameters<HifDetectabilityParameters> run) {
        Variants.requireDistinct(contingencies);
        return Variants.on(network, variantId,
                () -> readings.locating(() -> new HifDetectability(network, readings, run).result(contingencies)));
    }

    /** {@code cancel(true)} on the future stops the run. */
    public static CompletableFuture<DetectabilityResult> runAsync(Network network, String variantId, Readings readings,
                                                                  List<Contingency> contingencies,
                                                                  RunParameters<HifDetectabilityParameters> run) {
        return run.async(() -> run(network, variantId, readings, contingencies, run));
    }

    private DetectabilityResult result(List<Contingency> contingencies) {
        PreparedModel model = prepare();
        DetectabilityMap map = readings.hasValues() ? map(model, firstFrame(model), null) : atOwnLoads(model, null);
        List<DetectabilityMap> after = contingencies.stream().map(contingency -> Variants.after(network,
                Variants.working(network), contingency, () -> atOwnLoads(prepare(), contingency.getId()))).toList();
        Placement placement = parameters.getPmuCount() == 0 ? null : new PmuPlacement(model.grid(), model.meters(),
                new PmuPlacement.Precision(parameters.getPmuStdDevPercent(), parameters.getPmuStdDevDegrees()),
                run.getThreads()).place(parameters.getPmuCount(), parameters.getObjective());
        return new DetectabilityResult(parameters.getProbability(), window(model), map, after, placement);
    }

    /** The seconds within which all the map's currents are found. */
    private double window(PreparedModel model) {
        double window = IntervalFrames.slowest(readings.plan()) == 0 ? parameters.getWindow() : parameters.settings()
                .outlooks(model).stream().mapToDouble(Outlook::seconds).max().orElse(parameters.getWindow());
        if (window > parameters.getWindow()) {
            log.warn("The slowest meters need longer than the window, so they are given " + Math.round(window) + " s");
        }
        return window;
    }

    private PreparedModel prepare() {
        return Snapshots.prepare(network, readings.plan());
    }

    private Frame firstFrame(PreparedModel model) {
        try (FrameSource frames = readings.frames(log::warn)) {
            Frame frame = frames.next();
            if (frame == null) {
                throw new InputException("The readings hold no frame");
            }
            new Intake(readings.plan(), log::warn).check(frame, model);
            return completed(frame, frames, model);
        }
    }

    /** Meters on their own clocks are not all in one frame, so each of those gives its first reading. */
    private Frame completed(Frame first, FrameSource later, PreparedModel model) {
        double pace = IntervalFrames.slowest(readings.plan());
        double[] values = first.values().clone();
        while (pace > 0 && Arrays.stream(values).anyMatch(Double::isNaN)) {
            Frame next = later.next();
            if (next == null || next.time() > first.time() + Math.max(2 * pace, LONGEST_SILENCE)) {
                break;
            }
            Targets.requireLength(next.values(), model);
            Arrays.setAll(values, m -> Double.isNaN(values[m]) ? next.values()[m] : values[m]);
        }
        return first.withValues(values);
    }

    private DetectabilityMap atOwnLoads(PreparedModel model, @Nullable String contingency) {
        return new LoadFlow(model.grid()).solve().isPresent() ? map(model, model.nominalFrame(), contingency)
                : Detectability.withoutPlaces(contingency, "No map: the load flow does not converge.");
    }

    private DetectabilityMap map(PreparedModel model, Frame frame, @Nullable String contingency) {
        return Detectability.map(model, frame, contingency, parameters.settings(), run.getThreads());
    }
}
