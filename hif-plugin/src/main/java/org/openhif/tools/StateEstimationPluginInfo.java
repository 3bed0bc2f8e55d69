package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.commons.plugins.PluginInfo;
import org.openhif.api.StateEstimationProvider;

/** Has {@code itools plugins-info} list the providers of {@link StateEstimation}. */
@SuppressWarnings("rawtypes") // the service is generic, and a class literal cannot say so
@AutoService(PluginInfo.class)
public final class StateEstimationPluginInfo extends PluginInfo<StateEstimationProvider> {
    public StateEstimationPluginInfo() {
        super(StateEstimationProvider.class);
    }

    @Override
    public String getId(StateEstimationProvider provider) {
        return provider.getName();
    }
}
