package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds a meter by the id that a frames file gives: as it is, or else in any letter case if only one fits. */
final class MeterIds {
    private final MeterPlan plan;
    private @Nullable Map<String, Integer> folded;

    MeterIds(MeterPlan plan) {
        this.plan = plan;
    }

    /** The meter's position in the plan, or -1. */
    int indexOf(String id) {
        int index = plan.indexOf(id);
        if (index >= 0) {
            return index;
        }
        if (folded == null) {
            folded = new HashMap<>();
            for (int meter = 0; meter < plan.size(); meter++) {
                folded.merge(Names.fold(plan.measurements().get(meter).id()), meter, (one, other) -> -1);
            }
        }
        return folded.getOrDefault(Names.fold(id), -1);
    }

    /** The meter of a column, whose title may end in a unit; or -1. */
    int indexOf(Header header, int column) {
        int index = indexOf(header.title(column));
        return index >= 0 ? index : indexOf(header.name(column));
    }

    /**
     * Says which ids of a file are no meter's, and which meters it leaves out. Either alone is worth a warning;
     * both at once are taken for a misspelt id, and refused.
     */
    void report(String where, Collection<String> unknown, BitSet present, Consumer<String> warnings) {
        List<String> absent = IntStream.range(0, plan.size()).filter(meter -> !present.get(meter))
                .mapToObj(plan.measurements()::get).filter(meter -> meter.origin() == Origin.METER)
                .map(Measurement::id).toList();
        if (!unknown.isEmpty() && !absent.isEmpty()) {
            throw new InputException(where + ": unknown id " + Names.some(unknown) + ", and no readings for "
                    + Names.some(absent) + "; correct the ids, or take out either");
        }
        if (!unknown.isEmpty()) {
            warnings.accept(where + ": no measurement has the id " + Names.some(unknown) + "; ignored");
        }
        if (!absent.isEmpty()) {
            warnings.accept(where + ": no readings for " + Names.some(absent) + "; taken as missing");
        }
    }
}
