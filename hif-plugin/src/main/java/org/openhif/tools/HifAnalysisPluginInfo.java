package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.commons.plugins.PluginInfo;
import org.openhif.api.HifAnalysisProvider;

/** Has {@code itools plugins-info} list the providers of {@link HifAnalysis}. */
@SuppressWarnings("rawtypes") // the service is generic, and a class literal cannot say so
@AutoService(PluginInfo.class)
public final class HifAnalysisPluginInfo extends PluginInfo<HifAnalysisProvider> {
    public HifAnalysisPluginInfo() {
        super(HifAnalysisProvider.class);
    }

    @Override
    public String getId(HifAnalysisProvider provider) {
        return provider.getName();
    }
}
