package org.openhif.groovy;

import org.jspecify.annotations.Nullable;
import org.openhif.api.AbstractParameters;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifReport;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimationResult;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.MeterPlan;
import org.openhif.model.SimulatedFrame;
import org.openhif.model.StateEstimate;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A Groovy extension module: what a script expects of our types beyond their Java methods. Files are named by strings,
 * and what a result works out reads as a property, like its components.
 */
public final class Shortcuts {
    private Shortcuts() {
    }

    public static List<Finding> getFindings(HifAnalysisResult result) {
        return result.findings();
    }

    public static List<String> getSuspiciousBranches(HifAnalysisResult result) {
        return result.suspiciousBranches();
    }

    public static boolean getAllJudged(HifAnalysisResult result) {
        return result.allJudged();
    }

    public static StateEstimate getLast(StateEstimationResult result) {
        return result.last();
    }

    public static double getCurrent(Finding finding) {
        return finding.current();
    }

    public static MeterPlan getPlan(Readings readings) {
        return readings.plan();
    }

    public static List<Alarm> getOpenAlarms(HifMonitor monitor) {
        return monitor.openAlarms();
    }

    public static void push(HifMonitor monitor, SimulatedFrame simulated) {
        monitor.push(simulated.frame());
    }

    public static void save(HifMonitor monitor, CharSequence file) {
        monitor.save(path(file));
    }

    public static void resume(HifMonitor monitor, CharSequence file) {
        monitor.resume(path(file));
    }

    public static void write(HifAnalysisResult result, CharSequence file) {
        result.write(path(file));
    }

    public static void write(StateEstimationResult result, CharSequence file) {
        result.write(path(file));
    }

    public static void write(HifReport report, CharSequence file) {
        report.write(path(file));
    }

    public static void write(AbstractParameters<?> parameters, CharSequence file) {
        parameters.write(path(file));
    }

    public static <P extends AbstractParameters<P>> P update(AbstractParameters<P> parameters, CharSequence file) {
        return parameters.update(path(file));
    }

    public static HifReport withInputs(HifReport report, CharSequence... files) {
        return report.withInputs(Stream.of(files).map(Shortcuts::path).toArray(Path[]::new));
    }

    public static Readings withFrames(Readings readings, CharSequence file) {
        return readings.withFrames(path(file));
    }

    private static Path path(CharSequence file) {
        return Path.of(file.toString());
    }

    /** Methods of the classes themselves; Groovy passes null for the first argument. */
    public static final class Statics {
        private Statics() {
        }

        public static Readings read(@Nullable Readings type, CharSequence file) {
            return Readings.read(path(file));
        }

        public static HifAnalysisResult read(@Nullable HifAnalysisResult type, CharSequence file) {
            return HifAnalysisResult.read(path(file));
        }

        public static StateEstimationResult read(@Nullable StateEstimationResult type, CharSequence file) {
            return StateEstimationResult.read(path(file));
        }
    }
}
