package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.model.DecisionRule;

import java.util.Objects;
import java.util.ServiceLoader;

/** How a {@link HifAnalysis} runs. Its configuration module is {@code hif-analysis-default-parameters}. */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public final class HifAnalysisParameters extends SnapshotParameters<HifAnalysisParameters> {
    private DecisionRule decisionRule = AnalysisSettings.DEFAULT.rule();
    private double falseAlarmProbability = AnalysisSettings.DEFAULT.falseAlarmProbability();
    private double chiSquareConfidence = AnalysisSettings.DEFAULT.chiSquareConfidence();
    private double beta = AnalysisSettings.DEFAULT.beta();

    /** The built-in defaults. */
    public HifAnalysisParameters() {
        super("hif-analysis-default-parameters", HifAnalysisParameters.class);
    }

    /** The defaults, as the platform configuration changes them. */
    public static HifAnalysisParameters load() {
        return new HifAnalysisParameters().update(PlatformConfig.defaultConfig());
    }

    public DecisionRule getDecisionRule() {
        return decisionRule;
    }

    public HifAnalysisParameters setDecisionRule(DecisionRule decisionRule) {
        this.decisionRule = Objects.requireNonNull(decisionRule, "decisionRule must be PUBLISHED or CALIBRATED");
        return this;
    }

    public double getFalseAlarmProbability() {
        return falseAlarmProbability;
    }

    /** The probability that the calibrated rule has a finding on a healthy frame. */
    public HifAnalysisParameters setFalseAlarmProbability(double probability) {
        this.falseAlarmProbability = probability("falseAlarmProbability", probability);
        return this;
    }

    public double getChiSquareConfidence() {
        return chiSquareConfidence;
    }

    /** The chi-square quantile that each phase's J_CME is compared with. */
    public HifAnalysisParameters setChiSquareConfidence(double confidence) {
        this.chiSquareConfidence = probability("chiSquareConfidence", confidence);
        return this;
    }

    public double getBeta() {
        return beta;
    }

    /** The normalised CME above which a measurement is listed as suspect. */
    public HifAnalysisParameters setBeta(double beta) {
        this.beta = positive("beta", beta);
        return this;
    }

    AnalysisSettings settings() {
        return new AnalysisSettings(decisionRule, falseAlarmProbability, chiSquareConfidence, beta,
                getMaxIterations(), getTargetRedundancy());
    }

    @Override
    Iterable<HifAnalysisProvider> providers() {
        return ServiceLoader.load(HifAnalysisProvider.class, HifAnalysisProvider.class.getClassLoader());
    }
}
