package org.openhif.monitoring;

import org.openhif.diagnosis.Ranking;
import org.openhif.metering.Meter;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.Magnitude;
import org.openhif.model.MeasurementType;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A {@link SavedState} of format version 1, which is read and brought up to date. */
record StateVersion1(double time, double interval, long nextId, Memory memory) {
    /** Version 1 had windows of up to 2^7 frames, and the readings' steps between means of 2^4. */
    private static final int TOP_LEVEL = 7;
    private static final int STEP_LEVEL = 4;

    record Memory(Identity identity, double warmUpSeconds, int baselineFrames, Map<String, float[]> columns,
                  List<OpenAlarm> alarms) {
    }

    record Identity(Map<String, String> meters, Map<String, ModelFingerprint.Data> branches, List<String> hypotheses) {
    }

    record OpenAlarm(int hypothesis, boolean doubtful, boolean switching, Alarm alarm) {
    }

    SavedState migrated() {
        Map<String, float[]> columns = new TreeMap<>(memory.columns());
        addScatter(columns);
        columns.put("readings.variances." + STEP_LEVEL, quotients("readings.squares", "readings.blocks"));
        columns.put("readings.counts." + STEP_LEVEL, column("readings.blocks"));
        // Its last fit left no residual at the readings of that time, and never took in a cause.
        columns.put("baseline.readings", column("errors.references"));
        List<LearnedState.OpenAlarm> alarms = memory.alarms().stream().map(this::migrated).toList();
        alarms.forEach(open -> columns.put(open.baselineName() + ".readings", column("errors.references")));
        Identity old = memory.identity();
        return new SavedState(time, interval, nextId, new LearnedState(
                new ModelFingerprint(old.meters(), old.branches(), Map.of(), old.hypotheses()), memory.warmUpSeconds(),
                memory.baselineFrames(), columns, alarms), List.of(), List.of(), Map.of(), Map.of());
    }

    /** Scores of variance v and correlation rho have means that scatter like white noise of v (1 + rho) / (1 - rho). */
    private void addScatter(Map<String, float[]> columns) {
        float[] variances = quotients("noise.squares", "noise.counts");
        float[] correlations = quotients("noise.products", "noise.squares");
        for (int h = 0; h < variances.length; h++) {
            float rho = Math.clamp(correlations[h], 0, 0.98f);
            variances[h] *= (1 + rho) / (1 - rho);
        }
        for (int level = 0; level <= TOP_LEVEL; level++) {
            float[] windows = column("noise.counts").clone();
            for (int h = 0; h < windows.length; h++) {
                windows[h] /= Math.max(1, (1 << level) / 2);
            }
            columns.put("scores.variances." + level, variances);
            columns.put("scores.counts." + level, windows);
        }
    }

    private LearnedState.OpenAlarm migrated(OpenAlarm open) {
        Finding finding = open.alarm().finding();
        Magnitude size = Objects.requireNonNull(finding.size());
        double unit = switch (finding.kind()) {
            case HIGH_IMPEDANCE_FAULT, OPEN_CONDUCTOR -> 1;
            case PARAMETER_ERROR -> -0.01;
            case BAD_MEASUREMENT -> Arrays.stream(MeasurementType.values())
                    .filter(type -> type.unit().equals(size.unit())).mapToDouble(Meter::unit).findFirst().orElse(1);
        };
        return new LearnedState.OpenAlarm(List.of(new Ranking.Candidate(open.hypothesis(), finding.score(),
                unit * size.value(), Math.abs(unit * size.value()) / finding.score(), 0)), memory.baselineFrames(),
                false, open.alarm());
    }

    private float[] column(String name) {
        return memory.columns().getOrDefault(name, new float[0]);
    }

    private float[] quotients(String numerators, String denominators) {
        float[] quotients = column(numerators).clone();
        for (int h = 0; h < quotients.length; h++) {
            quotients[h] = column(denominators)[h] > 0 ? quotients[h] / column(denominators)[h] : 0;
        }
        return quotients;
    }
}
