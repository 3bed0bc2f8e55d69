package org.openhif.groovy;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import java.util.Map;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifMonitorParameters;
import org.openhif.model.MonitorListener;

/** Binds {@code hifMonitor(network, plan) { alarm -> ... }}. Named arguments set its parameters. */
@AutoService(GroovyScriptExtension.class)
public final class MonitorBindings extends Bindings {
    @Override
    public void load(Binding binding, Map<Class<?>, Object> contextObjects) {
        bind(binding, "hifMonitor", this, "hifMonitor");
    }

    public HifMonitor hifMonitor(Network network, Object meters, MonitorListener listener) {
        return hifMonitor(Map.of(), network, meters, listener);
    }

    public HifMonitor hifMonitor(Map<String, ?> named, Network network, Object meters, MonitorListener listener) {
        return HifMonitor.start(network, meters(meters).plan(), HifMonitorParameters.load().update(named), listener);
    }
}
