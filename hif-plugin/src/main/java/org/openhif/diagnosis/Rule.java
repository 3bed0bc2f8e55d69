package org.openhif.diagnosis;

import java.util.List;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.Sentences;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.Place;
import org.openhif.model.Status;

/** A way of judging single frames. */
interface Rule {
    HifVerdict judge(Frame frame);

    /** The verdict that there is none. */
    static HifVerdict none(Frame frame, DecisionRule rule, Status status, String reason, List<Place> blindPlaces) {
        return new HifVerdict(frame.time(), status, rule, "No verdict. " + reason, List.of(), List.of(), List.of(),
                blindPlaces, List.of(), Double.NaN, Double.NaN);
    }

    static HifVerdict blind(Frame frame, DecisionRule rule, LeastSquares fit, List<Place> blindPlaces) {
        return fit.coverage().observable()
                ? none(frame, rule, Status.BLIND, "No reading checks another, so no fault could be seen.", blindPlaces)
                : none(frame, rule, Status.UNOBSERVABLE, fit.coverage().describeUnobservable(), blindPlaces);
    }

    /** The verdict in one or two sentences. */
    static String summary(List<Finding> findings, List<Place> blindPlaces) {
        String blind = blindPlaces.isEmpty() ? "" : " The meters are blind at " + Findings.list(blindPlaces) + ".";
        if (findings.isEmpty()) {
            return "No fault found." + blind;
        }
        Finding first = findings.stream().filter(finding -> finding.kind().isHazard()).findFirst()
                .orElse(findings.getFirst());
        return first.description()
                + (findings.size() == 1 ? "" : " " + Sentences.count(findings.size() - 1, "more finding") + ".");
    }
}
