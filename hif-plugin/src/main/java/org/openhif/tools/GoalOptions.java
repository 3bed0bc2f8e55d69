package org.openhif.tools;

import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.DetectionGoalParameters;
import org.openhif.api.RunParameters;

import java.util.List;

/** What hif-detectability and hif-study share: the options that say when a fault counts as found. */
final class GoalOptions {
    private static final Option PROBABILITY = CommonOptions.valued("probability", "PROBABILITY",
            "with which a smallest current is found (default: 0.95)");
    private static final Option WINDOW = CommonOptions.valued("window", "SECONDS",
            "the time that the monitor is given (default: 0.5)");
    private static final Option FRAME_RATE = CommonOptions.valued("frame-rate", "RATE",
            "frames a second that the monitor gets (default: 60)");
    private static final Option FALSE_ALARM_PROBABILITY = CommonOptions.valued("false-alarm-probability",
            "PROBABILITY", "of the calibrated rule, for each frame (default: 0.001)");
    private static final Option DAYS = CommonOptions.valued("days-between-false-alarms", "DAYS",
            "of the monitor (default: 30)");
    static final List<Option> OPTIONS = List.of(CommonOptions.PARAMETERS_FILE, CommonOptions.THREADS, PROBABILITY,
            WINDOW, FRAME_RATE, FALSE_ALARM_PROBABILITY, DAYS);

    private GoalOptions() {
    }

    /** Puts the parameters file, and then the shared options, over the given parameters. */
    static <P extends DetectionGoalParameters<P>> RunParameters<P> run(Arguments arguments, P parameters)
            throws ParseException {
        arguments.path(CommonOptions.PARAMETERS_FILE).ifPresent(parameters::update);
        arguments.set(PROBABILITY, parameters::setProbability);
        arguments.set(WINDOW, parameters::setWindow);
        arguments.set(FRAME_RATE, parameters::setFrameRate);
        arguments.set(FALSE_ALARM_PROBABILITY, parameters::setFalseAlarmProbability);
        arguments.set(DAYS, parameters::setDaysBetweenFalseAlarms);
        RunParameters<P> run = RunParameters.of(parameters).setWarningListener(arguments::warn);
        arguments.count(CommonOptions.THREADS).ifPresent(run::setThreads);
        return run;
    }

    /** Refuses the others beside an option that is given. */
    static void exclude(Arguments arguments, Option option, Option... others) throws ParseException {
        for (Option other : others) {
            if (arguments.has(option) && arguments.has(other)) {
                throw new ParseException("--" + option.getLongOpt() + " cannot go with --" + other.getLongOpt());
            }
        }
    }

    /** Refuses the options where what they need is lacking. */
    static void require(Arguments arguments, boolean given, String needed, Option... options) throws ParseException {
        for (Option option : options) {
            if (arguments.has(option) && !given) {
                throw new ParseException("--" + option.getLongOpt() + " needs " + needed);
            }
        }
    }
}
