// From the project's root:  ./itools run-script --file examples/find-fault.groovy
def network = loadNetwork('examples/ieee33.xiidm')
def healthy = readings('examples/meters.csv', 'examples/healthy.csv')
def faulted = readings('examples/meters.csv', 'examples/fault-bus20.csv')

// Estimate the state.
def lowest = stateEstimation(network, healthy).last.buses.min { it.v }
println "Lowest voltage: ${lowest.v.round(2)} kV at $lowest.id"

// Judge one frame by each rule. Named arguments set parameters.
for (rule in ['PUBLISHED', 'CALIBRATED']) {
    def finding = hifAnalysis(network, faulted, decisionRule: rule).findings.first()
    println "$rule: $finding.kind on phase $finding.phase at ${finding.suspects.first()}"
}

// Follow 12 s of simulated frames, in which an arc of 1 A strikes after 11 s.
def monitor = hifMonitor(network, healthy.plan) { alarm ->
    println "Alarm $alarm.id $alarm.event at ${alarm.time.round(2)} s: $alarm.finding.suspects"
}
hifSimulation(network, healthy.plan, duration: 12, faults: [[element: 'B28', phase: 'C', start: 11, current: 1]])
        .each { monitor.push(it) }
