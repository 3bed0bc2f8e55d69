package org.openhif.api;

import com.google.auto.service.AutoService;
import com.powsybl.commons.report.ReportNode;
import com.powsybl.commons.report.ReportResourceBundle;

/** Tells PowSyBl where the templates of this plugin's {@link ReportNode} messages are. */
@AutoService(ReportResourceBundle.class)
public final class ReportBundle implements ReportResourceBundle {
    @Override
    public String getBaseName() {
        return "org.openhif.reports";
    }
}
