package org.openhif.diagnosis;

import org.openhif.estimation.PreparedModel;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;

/** Judges frames one at a time. A workspace for one thread. */
public final class HifAnalyzer {
    private final Rule rule;

    public HifAnalyzer(PreparedModel prepared, AnalysisSettings settings) {
        rule = switch (settings.rule()) {
            case PUBLISHED -> new PublishedRule(prepared, settings);
            case CALIBRATED -> new OpenConductorRule(prepared, settings);
        };
    }

    /** The verdict depends on earlier frames only where synthetic measurements are asked for. */
    public HifVerdict analyze(Frame frame) {
        return rule.judge(frame);
    }
}
