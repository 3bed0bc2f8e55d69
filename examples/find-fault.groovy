// From the project's root:  ./itools run-script --file examples/find-fault.groovy
import com.powsybl.iidm.network.Network
import org.openhif.model.Frame

def network = Network.read('examples/ieee33.xiidm')
def healthy = readings('examples/meters.csv', 'examples/healthy.csv')
def faulted = readings('examples/meters.csv', 'examples/fault-bus20.csv')

// Estimate the state.
def lowest = stateEstimation(network, healthy).last().buses().min { it.v() }
println "Lowest voltage: ${lowest.v().round(2)} kV at ${lowest.id()}"

// Judge one frame by each rule. Named arguments set parameters.
for (rule in ['PUBLISHED', 'CALIBRATED']) {
    def finding = hifAnalysis(network, faulted, decisionRule: rule).findings().first()
    println "$rule: ${finding.kind()} on phase ${finding.phase()} at ${finding.suspects().first()}"
}

// Follow a stream: 12 s of the healthy readings with fresh noise, then 1 s of the faulted ones.
def monitor = hifMonitor(network, healthy.plan()) { alarm ->
    println "Alarm ${alarm.id()} ${alarm.event()} at ${alarm.time().round(2)} s: ${alarm.finding().description()}"
}
def (before, after) = [healthy, faulted].collect { it.frames { println it }.withCloseable { it.next().values() } }
def random = new Random(1)
for (n in 0..<13 * 20) {
    double[] values = (n < 12 * 20 ? before : after).collect { it * (1 + 0.01 * random.nextGaussian()) }
    monitor.push(new Frame(n / 20d, values))
}
