package example;

import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Version;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;

import java.nio.file.Path;

/** Estimates the state of the 33-bus feeder, finds a fault in one frame, and then a smaller one in a stream. */
public final class FindFault {
    private FindFault() {
    }

    /** The argument is the folder of the examples. */
    public static void main(String[] arguments) {
        Path examples = Path.of(arguments[0]);
        Version.list().forEach(part ->
                System.out.println(part.getRepositoryName() + " " + part.getMavenProjectVersion()));

        Network network = Network.read(examples.resolve("ieee33.xiidm"));
        Readings meters = Readings.read(examples.resolve("meters.csv"));
        System.out.println("Estimate: "
                + StateEstimation.run(network, meters.withFrames(examples.resolve("healthy.csv"))).last().status());

        HifAnalysis.run(network, meters.withFrames(examples.resolve("fault-bus20.csv"))).findings()
                .forEach(finding -> System.out.println("Analysis: " + finding.description()));

        HifMonitor monitor = HifMonitor.start(network, meters.plan(),
                alarm -> System.out.println("Alarm " + alarm.event() + ": " + alarm.finding().description()));
        HifSimulation.stream(network, meters.plan(), HifSimulation.scenario(examples.resolve("scenario.json")))
                .forEach(simulated -> monitor.push(simulated.frame()));
    }
}
