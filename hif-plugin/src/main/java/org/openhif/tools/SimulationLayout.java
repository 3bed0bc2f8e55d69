package org.openhif.tools;

import org.openhif.io.csv.Conversion;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Measurement;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Simulated frames: as CSV a frames file, and for people what each fault and break drew. */
final class SimulationLayout implements Layout<SimulatedFrame> {
    private final Scenario scenario;
    private final MeasurementsFile meters;
    private final Map<Integer, DoubleSummaryStatistics> currents = new HashMap<>();
    private final Map<Integer, DoubleSummaryStatistics> leaks = new HashMap<>();
    private long frames;

    private record Line(double time, double[] values, double[] exact) {
    }

    SimulationLayout(Scenario scenario, MeasurementsFile meters) {
        this.scenario = scenario;
        this.meters = meters;
    }

    @Override
    public String name() {
        return "frames";
    }

    @Override
    public String text(SimulatedFrame frame) {
        frames++;
        frame.faults().forEach(fault -> currents.computeIfAbsent(fault.index(), index -> new DoubleSummaryStatistics())
                .accept(fault.rms()));
        frame.breaks().forEach(open -> leaks.computeIfAbsent(open.index(), index -> new DoubleSummaryStatistics())
                .accept(open.current()));
        return "";
    }

    @Override
    public String summary() {
        Table faults = new Table("fault", "phase", "start (s)", "frames", "mean (A)", "largest (A)");
        for (int index = 0; index < scenario.faults().size(); index++) {
            Scenario.Fault fault = scenario.faults().get(index);
            DoubleSummaryStatistics drawn = currents.getOrDefault(index, new DoubleSummaryStatistics());
            faults.row(fault.element(), word(fault.phases()), Table.fixed(fault.start(), 3), drawn.getCount(),
                    Table.fixed(drawn.getAverage(), 3), Table.fixed(Math.max(0, drawn.getMax()), 3));
        }
        return String.format(Locale.ROOT, "%d frames of %d readings. Faults: %d, load changes: %d, meter errors: %d.\n",
                frames, meters.plan().size(), scenario.faults().size(), scenario.loadChanges().size(),
                scenario.meterErrors().size()) + (scenario.faults().isEmpty() ? "" : faults) + breaks()
                + "For the frames, give --output-file frames.csv or --output-format CSV.\n";
    }

    private String breaks() {
        Table breaks = new Table("break", "phase", "start (s)", "lands (s)", "on side", "largest leak (A)");
        for (int index = 0; index < scenario.breaks().size(); index++) {
            Scenario.Break event = scenario.breaks().get(index);
            Scenario.Landing landing = event.landing();
            breaks.row(event.element(), word(event.phases()), Table.fixed(event.start(), 3),
                    landing == null ? "-" : Table.fixed(event.start() + landing.after(), 3),
                    landing == null ? "-" : landing.side(),
                    Table.fixed(Math.max(0, leaks.getOrDefault(index, new DoubleSummaryStatistics()).getMax()), 3));
        }
        return scenario.breaks().isEmpty() ? "" : breaks.toString();
    }

    private static String word(List<Phase> phases) {
        return phases.stream().map(Phase::name).collect(Collectors.joining());
    }

    @Override
    public List<String> csvHeader() {
        return Stream.concat(Stream.of("time"), meters.plan().measurements().stream().map(Measurement::id)).toList();
    }

    /** In the units and signs that the measurements file states, so that the two are read together. */
    @Override
    public List<List<?>> csvRows(SimulatedFrame frame) {
        List<Double> row = new ArrayList<>(List.of(frame.frame().time()));
        for (double value : frame.frame().values()) {
            Conversion conversion = meters.entries().get(row.size() - 1).conversion();
            row.add(conversion.asGiven(value));
        }
        return List.of(row);
    }

    @Override
    public Object json(SimulatedFrame frame) {
        return new Line(frame.frame().time(), frame.frame().values(), frame.exact());
    }
}
