package org.openhif.api;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.openhif.estimation.PreparedModel;
import org.openhif.io.csv.ReadingHints;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.TimeFormat;

/** Checks frames on their way to an engine, and remarks on the first readings where they look mis-scaled. */
final class Intake {
    private final MeterPlan plan;
    private final Consumer<String> warnings;
    /** Each meter's first reading. */
    private final double[] first;
    private boolean hinted;

    Intake(MeterPlan plan, Consumer<String> warnings) {
        this.plan = plan;
        this.warnings = warnings;
        first = plan.frame(0, Map.of()).values();
    }

    /** The model's meters begin with those of the plan. */
    void check(Frame frame, PreparedModel model) {
        double[] values = frame.values();
        if (values.length != plan.size() || !Double.isFinite(frame.time())) {
            throw new InputException("A frame needs a finite time and one value for each of the " + plan.size()
                    + " meters, got " + values.length + " values at " + TimeFormat.UTC.text(frame.time()));
        }
        for (int i = 0; i < values.length; i++) {
            if (Double.isInfinite(values[i])) {
                throw new InputException("The reading of '" + plan.measurements().get(i).id() + "' at "
                        + TimeFormat.UTC.text(frame.time()) + " is infinite; a missing reading is NaN");
            }
        }
        if (!hinted && gather(values)) {
            hinted = true;
            Frame nominal = new Frame(0, Arrays.copyOf(model.nominalFrame().values(), plan.size()));
            ReadingHints.of(plan, new Frame(frame.time(), first), nominal).forEach(warnings);
        }
    }

    /** Whether half of the meters have now been heard. */
    private boolean gather(double[] values) {
        int heard = 0;
        for (int i = 0; i < first.length; i++) {
            first[i] = Double.isNaN(first[i]) ? values[i] : first[i];
            heard += Double.isNaN(first[i]) ? 0 : 1;
        }
        return 2 * heard >= first.length;
    }
}
