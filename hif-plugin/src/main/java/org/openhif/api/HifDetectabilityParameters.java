package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import org.openhif.model.Placement;
import org.openhif.planning.DetectabilitySettings;

/** The parameters of {@link HifDetectability}; module {@code hif-detectability-default-parameters}. */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public final class HifDetectabilityParameters extends DetectionGoalParameters<HifDetectabilityParameters> {
    private boolean meterLoss;
    private int pmuCount;
    private Placement.Objective objective = Placement.Objective.WORST;
    private double pmuStdDevPercent = 0.1;
    private double pmuStdDevDegrees = 0.06;

    public HifDetectabilityParameters() {
        super("hif-detectability-default-parameters", HifDetectabilityParameters.class);
    }

    /** The defaults, changed by the platform configuration. */
    public static HifDetectabilityParameters load() {
        return new HifDetectabilityParameters().update(PlatformConfig.defaultConfig());
    }

    public boolean isMeterLoss() {
        return meterLoss;
    }

    /** Whether to work out, for each place, the worst loss of one meter; off by default. */
    public HifDetectabilityParameters setMeterLoss(boolean meterLoss) {
        this.meterLoss = meterLoss;
        return this;
    }

    public int getPmuCount() {
        return pmuCount;
    }

    /** How many new PMUs to place; none by default. */
    public HifDetectabilityParameters setPmuCount(int pmuCount) {
        this.pmuCount = checked(pmuCount >= 0, "pmuCount must be zero or more", pmuCount);
        return this;
    }

    public Placement.Objective getObjective() {
        return objective;
    }

    /** What they are to lower; the worst floor by default. */
    public HifDetectabilityParameters setObjective(Placement.Objective objective) {
        this.objective = checked(objective != null, "objective must be WORST, MEAN or BREAKS", objective);
        return this;
    }

    public double getPmuStdDevPercent() {
        return pmuStdDevPercent;
    }

    /** Of their magnitudes; 0.1 by default. */
    public HifDetectabilityParameters setPmuStdDevPercent(double pmuStdDevPercent) {
        this.pmuStdDevPercent = positive("pmuStdDevPercent", pmuStdDevPercent);
        return this;
    }

    public double getPmuStdDevDegrees() {
        return pmuStdDevDegrees;
    }

    /** Of their angles; 0.06 by default. */
    public HifDetectabilityParameters setPmuStdDevDegrees(double pmuStdDevDegrees) {
        this.pmuStdDevDegrees = positive("pmuStdDevDegrees", pmuStdDevDegrees);
        return this;
    }

    DetectabilitySettings settings() {
        return new DetectabilitySettings(getFalseAlarmProbability(), monitorSettings(), getFrameRate(), getWindow(),
                getProbability(), meterLoss);
    }
}
