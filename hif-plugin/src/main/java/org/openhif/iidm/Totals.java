package org.openhif.iidm;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.iidm.Sites.Site;
import org.openhif.model.BusVoltage;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.TerminalFlow;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** An estimate in IIDM's terms: positive-sequence voltages between phases, and powers of all phases together. */
final class Totals {
    private static final Quantity UNKNOWN = new Quantity(Double.NaN, Double.NaN, null);
    private static final Quantity ZERO = new Quantity(0, 0, null);

    private final NetworkModel model;
    private final Grid grid;
    private final Map<String, List<BusVoltage>> voltages;
    private final Map<End, List<TerminalFlow>> flows;
    private final Set<String> unobservable;
    private final boolean anyCritical;
    /** For what the final estimate has readings of, whether others check every one of them. */
    private final Map<Reading, Boolean> checked = new HashMap<>();

    /** @param redundant whether it stays known when any one reading is lost; null if that is not known */
    record Quantity(double value, double stdDev, @Nullable Boolean redundant) {
    }

    /** The state of a terminal, in MW, Mvar and kV. */
    record Total(Quantity p, Quantity q, Quantity v) {
        boolean known() {
            return !Double.isNaN(p.value() + q.value());
        }
    }

    private record End(String element, int side) {
    }

    private record Reading(int bus, List<Port> ports, MeasurementType type) {
    }

    Totals(NetworkModel model, StateEstimate estimate) {
        this.model = model;
        grid = model.grid();
        voltages = estimate.buses().stream().collect(Collectors.groupingBy(BusVoltage::id));
        flows = estimate.flows().stream().collect(Collectors.groupingBy(flow -> new End(flow.element(), flow.side())));
        unobservable = estimate.observability().unobservable().stream().map(Place::element).collect(Collectors.toSet());
        Set<String> critical = new HashSet<>(estimate.observability().criticalMeasurements());
        anyCritical = !critical.isEmpty();
        Set<String> used = estimate.residuals().stream().map(Residual::id).collect(Collectors.toSet());
        // The neutral's displacement is no reading of the positive sequence.
        model.meters().stream().filter(meter -> meter.measurement().phase() != MeasuredPhase.N)
                .filter(meter -> used.contains(meter.measurement().id()))
                .forEach(meter -> checked.merge(new Reading(meter.bus(), meter.ports(), meter.measurement().type()),
                        !critical.contains(meter.measurement().id()), Boolean::logicalAnd));
    }

    /** In kV; NaN if the bus is dead or a phase of it is unobservable. */
    Complex voltage(String bus) {
        List<BusVoltage> phases = voltages.getOrDefault(bus, List.of());
        if (phases.isEmpty() || unobservable.contains(bus)) {
            return Complex.NaN;
        }
        return phases.stream().map(Totals::asPositiveSequence).reduce(Complex.ZERO, Complex::add).divide(phases.size());
    }

    private static Complex asPositiveSequence(BusVoltage voltage) {
        Phase phase = voltage.phase();
        double angle = Math.toRadians(voltage.angle());
        return phase == null ? ComplexUtils.polar2Complex(voltage.v(), angle)
                : ComplexUtils.polar2Complex(Math.sqrt(3) * voltage.v(), angle - phase.angle());
    }

    /** Whether some equipment has a flow of its own, which a busbar section has not. */
    boolean has(String element) {
        return model.bus(element).isEmpty() && !model.sites(element).isEmpty();
    }

    /** @param end the index of the terminal */
    Total flow(String element, int end) {
        Site site = model.sites(element).get(end);
        if (site.open() || grid.island(site.bus()) < 0) {
            return new Total(ZERO, ZERO, UNKNOWN);
        }
        List<TerminalFlow> phases = flows.getOrDefault(switch (site.ports().getFirst()) {
            case Port.OfBranch(int branch, int terminal) -> new End(grid.branches().get(branch).id(),
                    grid.branches().get(branch).terminals().get(terminal).side());
            case Port.OfInjection(int injection) -> new End(grid.injections().get(injection).id(), 0);
        }, List.of());
        Quantity voltage = voltage(site.bus());
        if (phases.isEmpty() || phases.size() < conductors(site)) {
            return new Total(UNKNOWN, UNKNOWN, voltage);
        }
        return new Total(
                sum(phases, TerminalFlow::p, TerminalFlow::pStdDev, redundant(site, MeasurementType.P)),
                sum(phases, TerminalFlow::q, TerminalFlow::qStdDev, redundant(site, MeasurementType.Q)), voltage);
    }

    private long conductors(Site site) {
        return site.phases().stream().filter(phase -> grid.live(Grid.node(site.bus(), phase))).count();
    }

    private Quantity voltage(int bus) {
        String id = grid.buses().get(bus).id();
        double magnitude = voltage(id).abs();
        if (Double.isNaN(magnitude)) {
            return UNKNOWN;
        }
        List<BusVoltage> phases = voltages.getOrDefault(id, List.of());
        return new Quantity(magnitude,
                (grid.balanced() ? 1 : Math.sqrt(3)) * quadrature(phases, BusVoltage::vStdDev) / phases.size(),
                redundant(new Reading(bus, List.of(), MeasurementType.V)));
    }

    private @Nullable Boolean redundant(Site site, MeasurementType type) {
        return redundant(new Reading(site.bus(), site.ports(), type));
    }

    /** What has no meter of its own is known to be redundant only where no reading at all is critical. */
    private @Nullable Boolean redundant(Reading reading) {
        return checked.getOrDefault(reading, anyCritical ? null : Boolean.TRUE);
    }

    private static Quantity sum(List<TerminalFlow> phases, ToDoubleFunction<TerminalFlow> value,
                                ToDoubleFunction<TerminalFlow> stdDev, @Nullable Boolean redundant) {
        return new Quantity(phases.stream().mapToDouble(value).sum(), quadrature(phases, stdDev), redundant);
    }

    private static <T> double quadrature(List<T> phases, ToDoubleFunction<T> stdDev) {
        return phases.stream().mapToDouble(stdDev).reduce(0, Math::hypot);
    }
}
