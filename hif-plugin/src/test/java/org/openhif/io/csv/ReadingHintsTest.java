package org.openhif.io.csv;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

class ReadingHintsTest {
    private static final List<MeasurementType> TYPES = List.of(MeasurementType.P, MeasurementType.V,
            MeasurementType.VA, MeasurementType.IA, MeasurementType.P);
    private static final double[] NOMINAL = {0.4, 7.2, -1, -25, 0.2};

    private static List<String> hints(double... readings) {
        MeterPlan plan = new MeterPlan(IntStream.range(0, TYPES.size())
                .mapToObj(i -> new Measurement("m" + i, "L1", 1, MeasuredPhase.A, TYPES.get(i), 0.01, 0)).toList());
        return ReadingHints.of(plan, new Frame(0, readings), new Frame(0, NOMINAL));
    }

    @Test
    void saysNothingOfOtherLoadsOrAnglesThatTurnTogether() {
        assertEquals(List.of(), hints(1.2, 6.9, 179, 150, 0.0002));
        assertEquals(List.of(), hints(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN));
    }

    @ParameterizedTest
    @CsvSource({"1,0", "0,2"})
    void aSmallFlowMayTurnRoundButNotASmallLoad(int side, int expected) {
        List<Measurement> meters = new ArrayList<>();
        for (String element : List.of("large", "small")) {
            Stream.of(MeasurementType.P, MeasurementType.I, MeasurementType.IA, MeasurementType.VA).forEach(type ->
                    meters.add(new Measurement(element + type, element, side, MeasuredPhase.A, type, 0.001, 0)));
        }
        List<String> hints = ReadingHints.of(new MeterPlan(meters),
                new Frame(0, new double[] {1, 140, -20, 0, -0.04, 6, 160, 0}),
                new Frame(0, new double[] {1, 140, -20, 0, 0.05, 7, -20, 0}));
        assertEquals(expected, hints.size(), hints::toString);
    }

    @ParameterizedTest
    @CsvSource({"0,350,a thousand times too large", "0,350000,a million times too large", "0,-0.38,reversed",
        "1,7150,a thousand times too large", "1,0.0072,a thousand times too small", "1,12.5,1.73 times too large",
        "3,158,reversed"})
    void namesTheMeterAndTheSlip(int meter, double reading, String slip) {
        double[] readings = NOMINAL.clone();
        readings[meter] = reading;
        List<String> hints = hints(readings);
        assertEquals(1, hints.size(), hints::toString);
        assertTrue(hints.getFirst().contains("'m" + meter + "' looks " + slip), hints::toString);
    }

    /** A phase voltage, then a voltage and a current on one phase, each with its angle. */
    private static List<String> hints(MeasuredPhase phase, double[] readings, double[] nominal) {
        List<Measurement> meters = new ArrayList<>();
        Stream.of(MeasurementType.V, MeasurementType.VA).forEach(type ->
                meters.add(new Measurement("bus " + type, "B1", 0, MeasuredPhase.B, type, 0.01, 0)));
        Stream.of(MeasurementType.V, MeasurementType.VA, MeasurementType.I, MeasurementType.IA).forEach(type ->
                meters.add(new Measurement("own " + type, "L1", 1, phase, type, 0.02, 0)));
        return ReadingHints.of(new MeterPlan(meters), new Frame(0, readings), new Frame(0, nominal));
    }

    @Test
    void phaseNIsNotComparedWithTheNetworkFile() {
        double[] nominal = {11.5, -120, 0.2, 10, 0.004, 100};
        assertEquals(List.of(), hints(MeasuredPhase.N, new double[] {11.5, -120, 0.35, 10, 4, -80}, nominal));
        assertEquals(List.of(), hints(MeasuredPhase.N, new double[] {19.9, -150, 11.5, 180, 90, 7}, nominal));
        assertTrue(hints(MeasuredPhase.N, new double[] {11.5, -120, 200, 10, 0, 0}, nominal).getFirst()
                .contains("'own V' looks too large for a neutral displacement"));
    }

    @Test
    void noiseOnAnIdleConductorIsNeitherTooLargeNorReversed() {
        assertEquals(List.of(), hints(MeasuredPhase.A, new double[] {11.5, -120, 11.5, 0, 0.03, -90},
                new double[] {11.5, -120, 11.5, 0, 2e-5, 90}));
    }
}
