package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.openhif.api.HifSimulation;
import org.openhif.iidm.NetworkReadings;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.MeterPlan;

import java.util.List;

/** The meters of a command that needs no readings, and so can make a plan up. */
final class PlanOptions {
    static final Option MEASUREMENTS_FILE = CommonOptions.valued("measurements-file", "FILE",
            "the meters, as CSV (default: the measurements in the network file, else P and Q at every terminal)");
    static final Option OUTPUT_MEASUREMENTS_FILE = CommonOptions.valued("output-measurements-file", "FILE",
            "where the meters go that were used, made up or placed, as CSV");
    static final List<Option> OPTIONS = List.of(MEASUREMENTS_FILE, OUTPUT_MEASUREMENTS_FILE);

    private PlanOptions() {
    }

    static MeasurementsFile meters(Arguments arguments, Network network) {
        return arguments.path(MEASUREMENTS_FILE).map(MeasurementsFile::read).orElseGet(() -> {
            MeterPlan plan = NetworkReadings.of(network);
            if (plan.size() == 0) {
                plan = HifSimulation.defaultPlan(network);
                arguments.warn("No meters were given, so the default plan is used: " + plan.size()
                        + " readings, with P and Q at every terminal at 1 %");
            }
            return MeasurementsFile.of(plan);
        });
    }

    static void write(Arguments arguments, MeterPlan plan) {
        arguments.outputPath(OUTPUT_MEASUREMENTS_FILE).ifPresent(file -> MeasurementsFile.write(plan, file));
    }
}
