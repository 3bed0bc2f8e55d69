package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds a meter by the id that a frames file gives: as it is, or else in any letter case if only one fits. It also
 * notes which ids the files of a run have, and reports on them when the last file has shown all of its own.
 */
final class MeterIds {
    private static final int MAX_NAMED_UNKNOWN = 1000;

    private final MeterPlan plan;
    private final Consumer<String> warnings;
    private final BitSet present = new BitSet();
    private final Set<String> unknown = new LinkedHashSet<>();
    private String firstUnknown = "";
    private final int files;
    private int finished;
    private @Nullable Map<String, Integer> folded;

    MeterIds(MeterPlan plan, int files, Consumer<String> warnings) {
        this.plan = plan;
        this.files = files;
        this.warnings = warnings;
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

    void notePresent(int meter) {
        present.set(meter);
    }

    void noteUnknown(String id, Supplier<String> where) {
        if (unknown.isEmpty()) {
            firstUnknown = where.get();
        }
        if (unknown.size() < MAX_NAMED_UNKNOWN) {
            unknown.add(id);
        }
    }

    /** A file has no more ids to show. */
    void finish(String where) {
        if (++finished == files) {
            report(!unknown.isEmpty() ? firstUnknown : files == 1 ? where : "The frames files");
        }
    }

    /**
     * Says which ids are no meter's, and which meters are left out. Each is worth a warning, but as many of the one as
     * of the other are taken for misspelt ids, and refused. So are files in which no id is known.
     */
    private void report(String where) {
        List<String> absent = IntStream.range(0, plan.size()).filter(meter -> !present.get(meter))
                .mapToObj(plan.measurements()::get).filter(meter -> meter.origin() == Origin.METER)
                .map(Measurement::id).toList();
        if (!unknown.isEmpty() && (unknown.size() == absent.size() || present.isEmpty())) {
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
