package org.openhif.groovy;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.scripting.groovy.GroovyScriptExtension;
import groovy.lang.Binding;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifMonitorParameters;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorListener;

import java.util.Map;

/** Binds {@code hifMonitor(network, plan) { alarm -> ... }}. Named arguments set its parameters. */
@AutoService(GroovyScriptExtension.class)
public final class MonitorBindings extends Bindings {
    @Override
    public void load(Binding binding, Map<Class<?>, Object> contextObjects) {
        bind(binding, "hifMonitor", this, "hifMonitor");
    }

    public HifMonitor hifMonitor(Network network, MeterPlan plan, MonitorListener listener) {
        return hifMonitor(Map.of(), network, plan, listener);
    }

    public HifMonitor hifMonitor(Map<String, ?> named, Network network, MeterPlan plan, MonitorListener listener) {
        return HifMonitor.start(network, plan, HifMonitorParameters.load().update(named), listener);
    }
}
