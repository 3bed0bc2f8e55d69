package org.openhif.monitoring;

import org.openhif.diagnosis.Hypotheses;
import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.estimation.Uncertainty;
import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Writes the estimate of a frame as a {@link Sample}, and brings samples back to the present linearisation. */
final class Samples {
    private final Linearisation present;
    private final PreparedModel prepared;
    private final LeastSquares fit;
    private final Targets targets;
    private final Hypotheses hypotheses;
    private final DeviceClocks clocks;
    private final Gaps gaps;
    /** By angle of a rectangular phasor: its estimate without jumps, about which its readings are averaged. */
    private final double[] anchors;
    private final double[] rows;
    private final double[] mu;
    /** As in a sample. */
    private final double[] residuals;
    private final double[] clockPulls;

    Samples(Linearisation present, FrameReadings readings) {
        this.present = present;
        fit = present.fit();
        prepared = fit.prepared();
        targets = fit.targets();
        hypotheses = present.hypotheses();
        clocks = readings.clocks();
        gaps = readings.gaps();
        anchors = IntStream.range(0, prepared.meters().size()).mapToDouble(prepared::nominal).toArray();
        rows = new double[hypotheses.rows()];
        mu = new double[rows.length];
        clockPulls = new double[clocks.turns().length];
        residuals = new double[rows.length + clockPulls.length];
    }

    Sample newSample() {
        return new Sample(new float[residuals.length], new float[anchors.length]);
    }

    /** Follows a new linearisation. */
    void aim() {
        for (int m : targets.pairs()) {
            anchors[m] += Targets.wrap(fit.value(m) - anchors[m]);
        }
    }

    /** Writes the last step. */
    void write(Sample out) {
        unweigh(fit.mu(), present.aside().expected());
        clocks.addSuspectTurns(residuals, rows.length);
        Vectors.narrow(residuals, out.residuals());
        Vectors.narrow(targets.values(), out.readings());
        for (int m : targets.pairs()) {
            out.readings()[m] = (float) (anchors[m] + Targets.wrap(targets.values()[m] - anchors[m]));
        }
        gaps.rows().stream().forEach(m -> out.readings()[m] = Float.NaN);
    }

    /** Writes the residuals: those of the rows, with current phasors as rectangular ones, then the clocks'. */
    private void unweigh(double[] weighted, double[] expected) {
        fit.gain().unweigh(weighted, residuals);
        for (int row = 0; row < expected.length; row++) {
            residuals[row] += expected[row];
        }
        targets.toRectangular(fit.gain().slopes(), residuals);
        for (int clock = 0; clock < clockPulls.length; clock++) {
            int h = hypotheses.firstClock() + clock;
            clockPulls[clock] = hypotheses.dot(h, weighted);
            residuals[rows.length + clock] = Math.pow(present.clockDeviation(h), 2) * clockPulls[clock];
        }
    }

    /** By clock, the product of its direction with the last frame's weighted residuals. */
    double[] clockPulls() {
        return clockPulls;
    }

    /** Writes a sample's residuals as a vector over the rows of the present linearisation. */
    double[] toRows(double[] sampled, double[] out) {
        System.arraycopy(sampled, 0, out, 0, out.length);
        targets.fromRectangular(fit.gain().slopes(), out);
        clocks.spread(1, sampled, out.length, out);
        return out;
    }

    /** The residuals that a move of the rows leaves. The rest of it, which the state takes, can be far larger. */
    float[] residualsOf(double[] moves) {
        fit.gain().weigh(moves, mu);
        unweigh(mu, new double[0]);
        return Vectors.narrow(residuals, new float[residuals.length]);
    }

    /** Writes the score that one frame with these residuals would give to each hypothesis. */
    double[] score(double[] sampled, double[] scores) {
        fit.gain().weigh(toRows(sampled, rows), mu);
        hypotheses.score(withoutFaults(mu), scores);
        return scores;
    }

    /** Takes the known faults out of weighted residuals. */
    double[] withoutFaults(double[] weighted) {
        return present.aside().takeOut(weighted);
    }

    /** The change of all phasors that goes with a change of the readings. It holds until the next solve. */
    double[] phasorChange(IntToDoubleFunction before, IntToDoubleFunction after, Gain workspace) {
        Arrays.setAll(rows, row -> row < anchors.length ? after.applyAsDouble(row) - before.applyAsDouble(row) : 0);
        for (int angle : targets.pairs()) {
            int magnitude = prepared.partner(angle);
            double from = before.applyAsDouble(angle);
            double to = after.applyAsDouble(angle);
            rows[magnitude] = after.applyAsDouble(magnitude) * Math.cos(to)
                    - before.applyAsDouble(magnitude) * Math.cos(from);
            rows[angle] = after.applyAsDouble(magnitude) * Math.sin(to)
                    - before.applyAsDouble(magnitude) * Math.sin(from);
        }
        targets.fromRectangular(fit.gain().slopes(), rows);
        Arrays.setAll(rows, row -> present.aside().discards(row) || Double.isNaN(rows[row]) ? 0 : rows[row]);
        if (present.isPartlyRead()) {
            workspace.factoriseLike(fit.gain(),
                    targets.doubtPartlyReadLoads(Linearisation.UNREAD, targets.weights().clone()),
                    new Uncertainty(present.aside().slack(), fit.linearisedAt(), effect -> 0));
        }
        Gain gain = present.isPartlyRead() ? workspace : fit.gain();
        gain.weigh(rows, mu);
        return gain.change();
    }
}
