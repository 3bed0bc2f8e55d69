package org.openhif.monitoring;

import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Ranking;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Keeps the {@link Linearisation} of the frames up to date: at once, or from a second that is made meanwhile. */
final class Renewals {
    private final Linearisation present;
    private final MeterNoise noise;
    private final Gaps gaps;
    private final Agenda agenda;
    private final Runnable afterEach;
    private @Nullable Linearisation second;
    /** Those that the second is being made with; null while it is not. */
    private double @Nullable [] readings;
    private List<Ranking.Candidate> known = List.of();
    private boolean stale;
    private int pattern;
    private int version;

    Renewals(Linearisation present, MeterNoise noise, Gaps gaps, Agenda agenda, Runnable afterEach) {
        this.present = present;
        this.noise = noise;
        this.gaps = gaps;
        this.agenda = agenda;
        this.afterEach = afterEach;
    }

    /** Weighs and factorises at once, at the present state and with what is known now. */
    void linearise() {
        present.make(noise.learned(), known, present.aside().currents());
        goOn();
    }

    private void goOn() {
        afterEach.run();
        pattern = present.fit().targets().pattern();
        stale = false;
        version++;
    }

    /** Puts a new linearisation on the agenda, with the noise that is learned by now. */
    void renew() {
        renew(List.of(noise.learned()), deviations -> { });
    }

    /**
     * Puts a new linearisation on the agenda. It is made at one frame with each of some noises, and the last is kept.
     *
     * @param then is given the {@link Linearisation#testable} deviations of each
     */
    void renew(List<IntToDoubleFunction> noises, Consumer<List<double[]>> then) {
        agenda.compute(noises.size(), () -> {
            Linearisation made = agenda.isInline() ? present : second();
            Map<Integer, Complex> currents = present.aside().currents();
            return () -> noises.stream().map(one -> {
                made.make(one, known, currents);
                return made.testable();
            }).toList();
        }, deviations -> {
            if (second != null && readings != null) {
                gaps.follow(readings);
                present.takeOver(second, readings);
                readings = null;
            }
            goOn();
            then.accept(deviations);
        });
    }

    private Linearisation second() {
        second = second == null ? new Linearisation(present.fit().prepared()) : second;
        readings = gaps.alive();
        second.follow(present, readings);
        return second;
    }

    /** Keeps these causes out of the estimate, once the agenda has come to it. */
    void setAside(List<Ranking.Candidate> terms) {
        if (terms.size() != known.size()
                || IntStream.range(0, terms.size()).anyMatch(k -> !SetAside.isAlike(terms.get(k), known.get(k)))) {
            known = terms;
            renew();
        }
    }

    /** Notes whether the last frame's estimate has left the linearisation behind. */
    void noteEstimate() {
        stale = stale || present.isLeftBehind();
    }

    void setStale(boolean isStale) {
        stale = isStale;
    }

    /** Whether the frame that is loaded has other readings than the factor. */
    boolean hasOtherReadings() {
        return pattern != present.fit().targets().pattern();
    }

    /** Whether that frame needs a new one, if it can wait for it. */
    boolean isDue() {
        return stale || hasOtherReadings();
    }

    /** Where frames do not wait, it is put on the agenda. */
    void keepUp() {
        if (!agenda.isInline() && (stale || gaps.isOutdated())) {
            renew();
        }
    }

    /** A number that changes with every linearisation. */
    int version() {
        return version;
    }
}
