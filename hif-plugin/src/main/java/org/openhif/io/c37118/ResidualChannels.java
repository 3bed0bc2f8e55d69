package org.openhif.io.c37118;

import org.openhif.io.csv.MeasurementsFile.Entry;
import org.openhif.io.csv.ResidualForm;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells whether a channel of phase N carries the zero sequence, or three times that: the sum over the phases. */
final class ResidualChannels {
    private static final Pattern TRIPLED = word("3[ _*X]?[VUI]_?[0O]");
    private static final Pattern ZERO = word("[VUI][ _]?(?:0|ZERO)");
    private static final Pattern EARTH = word("[VUI][ _]?(?:[NEG]|RES|RESIDUAL|NEUTRAL)");
    /** R is also the red phase, so it tells the form of a channel but not its phase. */
    private static final Pattern RED_OR_RESIDUAL = word("[VUI][ _]?R");

    private ResidualChannels() {
    }

    /** Anywhere in a name, as in "Line 4 IN" or "3I0_2", and with the "PM" that some makers add. */
    private static Pattern word(String regex) {
        return Pattern.compile("(?<![A-Z0-9])(?:" + regex + ")(?:PM)?(?![A-Z0-9])");
    }

    private static boolean has(Channel channel, Pattern word) {
        return word.matcher(channel.name().toUpperCase(Locale.ROOT)).find();
    }

    private static ResidualForm named(Channel channel) {
        if (has(channel, TRIPLED)) {
            return ResidualForm.SUM;
        }
        if (has(channel, ZERO)) {
            return ResidualForm.ZERO_SEQUENCE;
        }
        return has(channel, EARTH) || has(channel, RED_OR_RESIDUAL) ? ResidualForm.SUM : ResidualForm.UNSTATED;
    }

    /** By the component of CFG-3, else by the name. */
    private static ResidualForm declared(Channel channel) {
        return channel.component() == 0 ? ResidualForm.ZERO_SEQUENCE : named(channel);
    }

    /** Whether the name of a channel ends in a word that leaves no doubt that it is on phase N. */
    static boolean isNamedSo(Channel channel) {
        String name = channel.name().toUpperCase(Locale.ROOT);
        return Stream.of(TRIPLED, ZERO, EARTH).flatMap(word -> word.matcher(name).results())
                .anyMatch(found -> found.end() == name.length());
    }

    /** The form in which a meter's channel is read. The measurements file has the last word. */
    static ResidualForm form(Entry entry, Channel channel) {
        ResidualForm stated = entry.conversion().form();
        return stated == ResidualForm.UNSTATED && entry.measurement().phase() == MeasuredPhase.N ? declared(channel)
                : stated;
    }

    /** What was assumed of a magnitude whose form is not certain, as the end of a sentence about its channel. */
    static Optional<String> assumption(Entry entry, Channel channel) {
        MeasurementType type = entry.measurement().type();
        if (entry.measurement().phase() != MeasuredPhase.N || type.isAngle()) {
            return Optional.empty();
        }
        ResidualForm form = form(entry, channel);
        ResidualForm declared = declared(channel);
        if (entry.conversion().form() != ResidualForm.UNSTATED) {
            return declared == form || !isCertain(channel, type) ? Optional.empty() : Optional.of("is declared as "
                    + declared.symbol(type) + ", and is read as " + form.symbol(type) + " as the phase column says");
        }
        return isCertain(channel, type) ? Optional.empty() : Optional.of("is taken to carry " + form.symbol(type)
                + "; write " + ResidualForm.ZERO_SEQUENCE.symbol(type) + " or " + ResidualForm.SUM.symbol(type)
                + " in the phase column to state which it is");
    }

    /** A name may contradict the component, and VN is the sum with some makers and the star point with others. */
    private static boolean isCertain(Channel channel, MeasurementType type) {
        ResidualForm named = named(channel);
        if (channel.component() == 0) {
            return named != ResidualForm.SUM;
        }
        return named == ResidualForm.ZERO_SEQUENCE
                || named == ResidualForm.SUM && (!type.isVoltage() || has(channel, TRIPLED));
    }
}
