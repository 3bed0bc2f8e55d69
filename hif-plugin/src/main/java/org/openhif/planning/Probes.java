package org.openhif.planning;

import org.openhif.estimation.PreparedModel;
import org.openhif.model.Frame;
import org.openhif.model.Measurement;
import org.openhif.model.Status;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;

/** Asks the linearised model how every place's score answers errors of the readings, on several threads. */
final class Probes {
    private final PreparedModel model;
    private final Frame frame;
    private final int threads;
    private final Sensitivity sensitivity;
    private final Status status;
    private final int[] meters;

    /** Takes the answer to one probe; it is called on any thread. */
    interface Listener {
        /**
         * @param scores by place, in standard deviations; NaN where blind
         * @param energy e' W e of the errors e: the square of the score that their own hypothesis would get
         */
        void accept(int probe, double[] scores, double energy);
    }

    Probes(PreparedModel model, Frame frame, int threads) {
        this.model = model;
        this.frame = frame;
        this.threads = threads;
        sensitivity = new Sensitivity(model);
        status = sensitivity.linearise(frame);
        meters = IntStream.range(0, frame.values().length).filter(m -> !Double.isNaN(frame.values()[m])).toArray();
    }

    Sensitivity sensitivity() {
        return sensitivity;
    }

    Status status() {
        return status;
    }

    /** The number of meters that have a reading. */
    int readings() {
        return meters.length;
    }

    Measurement measurement(int reading) {
        return model.meters().get(meters[reading]).measurement();
    }

    /**
     * Probe k is an error of one standard deviation, of random sign, in readings k, k + count, k + 2 count and so on.
     * With as many probes as readings, each has its own.
     */
    void run(int count, Listener listener) {
        Queue<Sensitivity> spare = new ConcurrentLinkedQueue<>(List.of(sensitivity));
        Workers.map(count, threads, () -> Objects.requireNonNullElseGet(spare.poll(), this::another), (own, probe) -> {
            SplittableRandom signs = new SplittableRandom(probe);
            double[] errors = new double[frame.values().length];
            for (int k = probe; k < meters.length; k += count) {
                errors[meters[k]] = (signs.nextBoolean() ? 1 : -1) * measurement(k).sigma(frame.values()[meters[k]]);
            }
            double[] weighed = own.weigh(own.direction(errors));
            double energy = 0;
            for (int k = probe; k < meters.length; k += count) {
                energy += errors[meters[k]] * own.dotReading(meters[k], weighed);
            }
            double[] scores = new double[own.places().size()];
            Arrays.setAll(scores, place -> own.dot(place, weighed) * own.noiseFloor(place));
            listener.accept(probe, scores, energy);
            return probe;
        });
    }

    private Sensitivity another() {
        Sensitivity other = new Sensitivity(model);
        other.linearise(frame);
        return other;
    }
}
