package org.openhif.tools;

import org.apache.commons.cli.Option;

/** Options that mean the same in every command. */
final class CommonOptions {
    static final Option MEASUREMENTS_FILE = valued("measurements-file", "FILE",
            "the meters, as CSV (default: the measurements in the network file)");
    static final Option FRAMES_FILE = valued("frames-file", "FILE",
            "the readings, as CSV with a row for each time or reading; repeat it for several files; - is standard "
                    + "input (default: the meters' own values)");
    static final Option PARAMETERS_FILE = valued("parameters-file", "FILE",
            "parameters as JSON; they override the platform configuration, and options override them");
    static final Option OUTPUT_FILE = valued("output-file", "FILE", "where the result goes (default: the terminal)");
    static final Option OUTPUT_FORMAT = valued("output-format", "FORMAT",
            "TABLE, JSONL, JSON or CSV (default: by the output file's ending, and TABLE on the terminal)");
    static final Option THREADS = valued("threads", "COUNT", "threads to work on (default: one for each core)");

    private CommonOptions() {
    }

    static Option valued(String name, String argument, String description) {
        return Option.builder().longOpt(name).hasArg().argName(argument).desc(description).build();
    }

    static Option required(String name, String argument, String description) {
        return Option.builder().longOpt(name).hasArg().argName(argument).desc(description).required().build();
    }

    static Option optional(Option option) {
        Option copy = (Option) option.clone();
        copy.setRequired(false);
        return copy;
    }

    static Option flag(String name, String description) {
        return Option.builder().longOpt(name).desc(description).build();
    }
}
