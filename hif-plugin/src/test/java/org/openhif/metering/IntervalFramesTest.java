package org.openhif.metering;

import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Reporting;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

class IntervalFramesTest {
    private final List<String> warnings = new ArrayList<>();

    private static MeterPlan plan(MeasurementType type, Reporting... reportings) {
        return new MeterPlan(IntStream.range(0, reportings.length).mapToObj(m -> new Measurement("m" + m, "L", 1,
                MeasuredPhase.A, type, 1, 0).withReporting(reportings[m])).toList());
    }

    /** Of one meter, from times and values in turn. */
    private List<Frame> frames(Reporting reporting, double interval, double... reports) {
        return frames(plan(MeasurementType.P, reporting), interval, IntStream.range(0, reports.length / 2)
                .mapToObj(k -> new Frame(reports[2 * k], new double[] {reports[2 * k + 1]})).toList());
    }

    private List<Frame> frames(MeterPlan plan, double interval, List<Frame> reports) {
        return new IntervalFrames(FrameSource.of(reports), plan, interval, warnings::add).toList();
    }

    private static double spread(Frame frame) {
        return Objects.requireNonNull(frame.spreads())[0];
    }

    /** A step of 6 at any moment of 4 s in 8 moves the mean uniformly over 3, which has a deviation of 3/sqrt(12). */
    @Test
    void aStepBetweenTwoScansMayHaveComeAtAnyMoment() {
        Frame frame = frames(new Reporting(4, 1e-9, 0), 8, 0, 10, 8, 16).getFirst();
        assertEquals(8, frame.time());
        assertEquals(11.5, frame.values()[0], 1e-12);
        assertEquals(3 / Math.sqrt(12), spread(frame), 1e-9);
    }

    @Test
    void byExceptionAValueHoldsWithinItsDeadbandUntilItIsMarkedBad() {
        List<Frame> frames = frames(new Reporting(4, 2, 0), 60, 0, 50, 120, Frame.INVALID, 240, 70, 300, 70);
        assertThat(frames).extracting(Frame::time, frame -> frame.values()[0])
                .containsExactly(Tuple.tuple(60.0, 50.0), Tuple.tuple(120.0, 50.0), Tuple.tuple(300.0, 70.0));
        assertEquals(1 / Math.sqrt(3), spread(frames.getFirst()), 1e-12);
    }

    @Test
    void aMeanStandsForItsOwnIntervalAndIsUncertainOfAPart() {
        double[] reports = {900, 10, 1800, 12, 1860, 12, 2700, 11};
        List<Frame> whole = frames(new Reporting(0, 0, 900), 900, reports);
        assertThat(whole).extracting(frame -> frame.values()[0]).containsExactly(10.0, 12.0, 11.0);
        assertThat(whole).allMatch(frame -> spread(frame) == 0);
        Frame part = frames(new Reporting(0, 0, 900), 300, reports).get(3);
        assertEquals(1200, part.time());
        assertEquals(12, part.values()[0]);
        assertEquals(2, spread(part), 1e-12);
    }

    @Test
    void aSilenceOfYearsGivesNoFramesAndALoneInstantStands() {
        assertThat(frames(new Reporting(1, 0, 0), 1, 0, 1, 1, 2, 1e9, 3, 1e9 + 1, 4)).extracting(Frame::time)
                .containsExactly(1.0, 2.0, 3.0, 4.0, 1e9 + 1);
        assertThat(frames(new Reporting(1, 0, 0), 60, 5, 7)).extracting(Frame::time).containsExactly(5.0);
    }

    @Test
    void anglesThatTurnTogetherKeepTheirDifference() {
        List<Frame> reports = IntStream.range(0, 2000).mapToObj(k -> {
            double[] values = {Double.NaN, Double.NaN};
            values[k % 2] = Math.IEEEremainder(7.2 * k / 10 - 30 * (k % 2), 360);
            return new Frame(k / 10.0, values);
        }).toList();
        Frame frame = frames(plan(MeasurementType.VA, Reporting.UNSTATED, Reporting.UNSTATED), 60, reports).get(1);
        assertEquals(30, Math.IEEEremainder(frame.values()[0] - frame.values()[1], 360), 1e-9);
    }

    /** One quantity wanders and steps; a scan, a historian that repeats a scan, and a deadband report on it. */
    @ParameterizedTest
    @ValueSource(doubles = {5, 60})
    void whatIsNotStatedIsSeenAndTheSpreadsCoverTheErrors(double interval) {
        Random random = new Random(1);
        double[] truth = new double[12_000];
        List<Frame> reports = new ArrayList<>();
        double repeated = 0;
        double reported = 0;
        for (int t = 0; t < truth.length; t++) {
            truth[t] = t == 0 ? 100 : truth[t - 1] + random.nextGaussian() * (t % 397 == 0 ? 8 : 0.15);
            repeated = t % 20 == 0 ? truth[t] : repeated;
            boolean due = t % 60 == 0 || t % 2 == 0 && Math.abs(truth[t] / reported - 1) > 0.005;
            reported = due ? truth[t] : reported;
            reports.add(new Frame(t, new double[] {t % 4 == 1 ? truth[t] : Double.NaN, repeated,
                due ? reported : Double.NaN}));
        }
        List<Frame> frames = frames(plan(MeasurementType.P, Reporting.UNSTATED, Reporting.UNSTATED,
                Reporting.UNSTATED), interval, reports);
        for (int m = 0; m < 3; m++) {
            int meter = m;
            double meanSquare = frames.stream().filter(frame -> frame.time() % interval == 0).mapToDouble(frame -> {
                double exact = IntStream.range((int) (frame.time() - interval), (int) frame.time())
                        .mapToDouble(t -> (truth[t] + truth[t + 1]) / 2).average().orElseThrow();
                return Math.pow((frame.values()[meter] - exact) / Objects.requireNonNull(frame.spreads())[meter], 2);
            }).average().orElseThrow();
            assertThat(meanSquare).as("meter " + meter).isBetween(0.1, 1.2);
        }
        assertThat(String.join("\n", warnings)).contains("'m0': a scan every 4 s.",
                "'m1': a scan every 20 s, with values repeated")
                .containsPattern("'m2': reports by exception, with a deadband of about 0.[567]");
    }
}
