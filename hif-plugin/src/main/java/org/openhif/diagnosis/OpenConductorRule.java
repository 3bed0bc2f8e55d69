package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.grid.Grid;
import org.openhif.grid.Wire;
import org.openhif.model.Finding;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;

/** Looks for open conductors first, and has the {@link CalibratedRule} judge the network as it then is. */
final class OpenConductorRule implements Rule {
    private static final int MOST_OPENINGS = 3;

    private final PreparedModel prepared;
    private final AnalysisSettings settings;
    private final BreakSearch search;
    private final Rule whole;

    OpenConductorRule(PreparedModel prepared, AnalysisSettings settings) {
        this.prepared = prepared;
        this.settings = settings;
        search = new BreakSearch(prepared);
        whole = new CalibratedRule(prepared, settings);
    }

    @Override
    public HifVerdict judge(Frame frame) {
        Targets.requireLength(frame.values(), prepared);
        List<Opening> openings = new ArrayList<>();
        List<Wire> open = new ArrayList<>();
        Opening next = search.find(frame.values(), open, null).orElse(null);
        while (next != null && next.doubt().isEmpty() && openings.size() < MOST_OPENINGS) {
            openings.add(next);
            open.addAll(next.wires());
            next = search.find(frame.values(), open, null).orElse(null);
        }
        PartedNetwork network = search.network(open);
        Rule rule = open.isEmpty() ? whole : new CalibratedRule(network.model(), settings);
        double[] usable = network.usable(frame.values());
        HifVerdict rest = rule.judge(frame.withValues(usable));
        if (next == null || next.doubt().isEmpty()
                || !rest.findings().isEmpty() && rest.findings().stream().allMatch(next::blamesItsMeters)) {
            return with(rest, openings, next, List.of());
        }
        // Readings that are so far off bend the estimate, and would be blamed on anything.
        List<String> doubt = next.doubt();
        return with(rule.judge(frame.withValues(
                PartedNetwork.without(usable, m -> doubt.contains(prepared.measurement(m).id())))), openings, null,
                List.of(next.inDoubt(prepared.grid())));
    }

    /**
     * @param doubtful an opening that may as well be a failed meter
     * @param leftOut  the findings on readings that the rest was judged without
     */
    private HifVerdict with(HifVerdict rest, List<Opening> openings, @Nullable Opening doubtful,
                            List<Finding> leftOut) {
        Grid grid = prepared.grid();
        List<Finding> others = new ArrayList<>(rest.findings());
        List<Finding> findings = new ArrayList<>();
        for (Opening opening : openings) {
            Finding leak = others.stream().filter(one -> opening.leaksAs(one, grid)).findFirst().orElse(null);
            others.removeIf(one -> opening.leaksAs(one, grid));
            findings.add(opening.finding(grid, leak));
        }
        findings.addAll(leftOut);
        others.forEach(one -> findings.add(doubtful == null ? one : doubtful.asLookAlikeOf(one, grid)));
        if (findings.equals(rest.findings())) {
            return rest;
        }
        boolean judged = !Double.isNaN(rest.leadingScore());
        return new HifVerdict(rest.time(), rest.status(), rest.rule(), Rule.summary(findings, rest.blindPlaces())
                + (judged ? "" : " No leak could be looked for."), rest.phases(), rest.suspectMeasurements(),
                List.copyOf(findings), rest.blindPlaces(), rest.syntheticMeasurements(),
                findings.stream().mapToDouble(Finding::score).reduce(judged ? rest.leadingScore() : 0, Math::max),
                rest.scoreThreshold());
    }
}
