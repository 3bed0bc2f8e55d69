package org.openhif.simulation;

import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.model.InputException;
import org.openhif.model.Scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The factor on the power of each injection's legs over time: a slow random wander, times the planted steps. */
final class Demand {
    /** Seconds over which a load forgets its wander, which keeps a long recording near the file's loads. */
    private static final double MEMORY = 20;

    private final Grid grid;
    private final double spread;
    private final double kept;
    private final List<Step> steps = new ArrayList<>();
    private final double[][] wander;
    /** The injections by id, so that the draws do not depend on the order of the network file. */
    private final int[] order;
    private final RandomGenerator random;

    private record Step(int injection, int[] legs, Scenario.LoadChange change) {
    }

    Demand(Grid grid, Scenario scenario, RandomGenerator random) {
        this.grid = grid;
        this.random = random;
        kept = Math.exp(-1 / (MEMORY * scenario.frameRate()));
        spread = scenario.conditions().loadWander() / 100 * Math.sqrt(MEMORY / 2 * (1 - kept * kept));
        wander = grid.injections().stream().map(load -> new double[load.legs().size()]).toArray(double[][]::new);
        order = IntStream.range(0, wander.length).boxed()
                .sorted(Comparator.comparing(i -> grid.injections().get(i).id())).mapToInt(i -> i).toArray();
        for (int k = 0; k < scenario.loadChanges().size(); k++) {
            plant("loadChanges[" + k + "].", scenario.loadChanges().get(k));
        }
    }

    /** The same loads in the same state, wandering on by other draws and without steps. */
    Demand(Demand other, RandomGenerator random) {
        this.grid = other.grid;
        this.spread = other.spread;
        this.kept = other.kept;
        this.order = other.order;
        this.wander = Arrays.stream(other.wander).map(double[]::clone).toArray(double[][]::new);
        this.random = random;
    }

    private void plant(String field, Scenario.LoadChange change) {
        int injection = IntStream.range(0, wander.length)
                .filter(i -> grid.injections().get(i).id().equals(change.element())).findFirst()
                .orElseThrow(() -> new InputException(field
                        + "element: the network has no connected load or generator '" + change.element() + "'"));
        List<Injection.Leg> legs = grid.injections().get(injection).legs();
        int[] changed = IntStream.range(0, legs.size())
                .filter(leg -> change.phase() == null || legs.get(leg).from() == change.phase()).toArray();
        if (changed.length == 0) {
            throw new InputException(field + "phase: '" + change.element() + "' has no phase " + change.phase());
        }
        steps.add(new Step(injection, changed, change));
    }

    /** The factors of the next frame, by injection and leg. */
    double[][] next(double time) {
        double[][] factors = new double[wander.length][];
        for (int i : order) {
            factors[i] = new double[wander[i].length];
            for (int leg = 0; leg < wander[i].length; leg++) {
                if (spread > 0 && !grid.injections().get(i).source()) {
                    wander[i][leg] = kept * wander[i][leg] + spread * random.nextGaussian();
                }
                factors[i][leg] = Math.exp(wander[i][leg]);
            }
        }
        for (Step step : steps) {
            if (step.change().activeAt(time)) {
                Arrays.stream(step.legs()).forEach(leg -> factors[step.injection()][leg] *= step.change().factor());
            }
        }
        return factors;
    }
}
