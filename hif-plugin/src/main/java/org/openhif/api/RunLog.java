package org.openhif.api;

import com.powsybl.commons.report.ReportNode;
import com.powsybl.commons.report.TypedValue;
import com.powsybl.iidm.network.Network;
import org.openhif.model.TimeFormat;

import java.util.function.Consumer;

/** What a run says in its {@link ReportNode}. A report is kept in memory, so only its first frames are named. */
final class RunLog {
    private static final int FRAMES_NAMED = 100;

    private final ReportNode node;
    private final Consumer<String> warnings;
    private long frames;
    private long notable;

    RunLog(String key, Network network, Readings readings, RunParameters<?> run) {
        node = run.getReportNode().newReportNode().withMessageTemplate(key).withUntypedValue("network", network.getId())
                .withUntypedValue("meters", readings.plan().size()).add();
        warnings = run.getWarningListener();
    }

    synchronized void warn(String message) {
        node.newReportNode().withMessageTemplate("openhif.warning").withUntypedValue("message", message)
                .withSeverity(TypedValue.WARN_SEVERITY).add();
        warnings.accept(message);
    }

    /** Counts a frame, and names it if it needs attention. */
    synchronized void frame(double time, String message, boolean needsAttention) {
        frames++;
        if (needsAttention && notable++ < FRAMES_NAMED) {
            node.newReportNode().withMessageTemplate("openhif.frame").withUntypedValue("time", time)
                    .withUntypedValue("when", TimeFormat.UTC.text(time))
                    .withUntypedValue("message", message).withSeverity(TypedValue.WARN_SEVERITY).add();
        }
    }

    synchronized void summarise() {
        node.newReportNode().withMessageTemplate("openhif.summary").withUntypedValue("frames", frames)
                .withUntypedValue("notable", notable).withSeverity(TypedValue.INFO_SEVERITY).add();
    }
}
