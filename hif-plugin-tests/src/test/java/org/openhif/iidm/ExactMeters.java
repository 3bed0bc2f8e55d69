package org.openhif.iidm;

import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Injection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Meters that read what a load flow has written into a network. */
final class ExactMeters {
    private final List<Measurement> meters = new ArrayList<>();
    private final Kind kind;

    enum Kind {
        /** P, Q and I at every branch terminal, P and Q of every injection, V at every bus. */
        SCADA,
        /** The same readings on each phase. */
        THREE_PHASE,
        /** P and Q of the injections, and V at the generators. */
        INJECTIONS,
        /** Voltage phasors, and current phasors at side 1 of each branch. */
        PHASORS,
        /** What a CGMES SV file holds: V at every bus, and P and Q of the terminals that it has them for. */
        STATE_VARIABLES
    }

    ExactMeters(Network network, Kind kind) {
        this.kind = kind;
        Set<Bus> slacks = network.getVoltageLevelStream()
                .map(level -> level.<SlackTerminal>getExtension(SlackTerminal.class))
                .filter(slack -> slack != null && slack.getTerminal() != null)
                .map(slack -> slack.getTerminal().getBusView().getBus()).collect(Collectors.toSet());
        for (Bus bus : network.getBusView().getBusStream().filter(bus -> bus.getV() > 0).toList()) {
            List<? extends Terminal> terminals = bus.getConnectedTerminalStream().toList();
            if (kind != Kind.INJECTIONS || slacks.contains(bus) || bus.getGeneratorStream().findAny().isPresent()) {
                add(terminals.getFirst(), MeasurementType.V, bus.getV(), bus.getV() / 500);
            }
            if (kind == Kind.PHASORS) {
                add(terminals.getFirst(), MeasurementType.VA, bus.getAngle(), 0.01);
            }
            terminals.stream().filter(terminal -> !Double.isNaN(terminal.getP()))
                    .forEach(terminal -> addFlow(terminal, slacks.contains(bus)));
        }
    }

    private void addFlow(Terminal terminal, boolean atSlack) {
        boolean injection = terminal.getConnectable() instanceof Injection;
        if (kind == Kind.PHASORS) {
            if (side(terminal) == 1) {
                add(terminal, MeasurementType.I, terminal.getI(), 1);
                add(terminal, MeasurementType.IA, terminal.getBusView().getBus().getAngle()
                        - Math.toDegrees(Math.atan2(terminal.getQ(), terminal.getP())), 0.1);
            }
            return;
        }
        // The load flow gives the slack's power to no terminal.
        if (injection ? !atSlack || kind == Kind.STATE_VARIABLES : kind != Kind.INJECTIONS) {
            add(terminal, MeasurementType.P, terminal.getP(), 1);
            add(terminal, MeasurementType.Q, terminal.getQ(), 1);
        }
        if (!injection && (kind == Kind.SCADA || kind == Kind.THREE_PHASE)) {
            add(terminal, MeasurementType.I, terminal.getI(), 5);
        }
    }

    private void add(Terminal terminal, MeasurementType type, double value, double sigma) {
        String element = terminal.getConnectable().getId();
        double share = kind != Kind.THREE_PHASE ? 1 : type.isPower() ? 3 : type.isVoltage() ? Math.sqrt(3) : 1;
        for (MeasuredPhase phase : kind == Kind.THREE_PHASE ? Phase.ALL.stream().map(MeasuredPhase::of).toList()
                : List.of(MeasuredPhase.ALL)) {
            meters.add(new Measurement(type + ":" + element + ":" + side(terminal) + ":" + phase, element,
                    side(terminal), phase, type, sigma / share, 0).withValue(value / share));
        }
    }

    private static int side(Terminal terminal) {
        return terminal.getConnectable() instanceof Injection ? 0 : terminal.getSide().getNum();
    }

    MeterPlan plan() {
        return new MeterPlan(meters);
    }
}
