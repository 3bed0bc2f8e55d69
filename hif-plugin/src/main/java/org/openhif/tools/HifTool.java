package org.openhif.tools;

import com.powsybl.commons.PowsyblException;
import com.powsybl.tools.Command;
import com.powsybl.tools.Tool;
import com.powsybl.tools.ToolRunningContext;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

/** What all our commands share: help that ends with an example, and one line for bad input. */
abstract class HifTool implements Tool, Command {
    private final String name;
    private final String description;
    private final String example;

    /** The example is the command's arguments alone. */
    HifTool(String name, String description, String example) {
        this.name = name;
        this.description = description;
        this.example = example;
    }

    abstract List<Option> options();

    /** A ParseException shows the usage; an InputException shows its one line. */
    abstract void run(Arguments arguments) throws IOException, ParseException;

    @Override
    public final void run(CommandLine line, ToolRunningContext context) throws ParseException {
        if (!line.getArgList().isEmpty()) {
            throw new ParseException("Unexpected argument: " + line.getArgList().getFirst());
        }
        try {
            run(new Arguments(line, context));
        } catch (OutOfMemoryError e) {
            throw new Refusal(outOfMemory(e), e);
        } catch (CompletionException e) {
            if (e.getCause() instanceof OutOfMemoryError cause) {
                throw new Refusal(outOfMemory(cause), cause);
            }
            throw e.getCause() instanceof InputException cause ? new Refusal(cause.getMessage(), cause) : e;
        } catch (PowsyblException e) {
            throw new Refusal(e.getMessage(), e);
        } catch (IOException | UncheckedIOException e) {
            throw new Refusal(FileErrors.reason(e), e);
        }
    }

    static String outOfMemory(OutOfMemoryError error) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "Out of memory (" + error.getMessage() + ") with a heap of " + megabytes
                + " MB; give Java more, as with JAVA_OPTS=-Xmx" + Math.ceilDiv(2 * megabytes, 1024) + "g";
    }

    @Override
    public final Command getCommand() {
        return this;
    }

    @Override
    public final String getName() {
        return name;
    }

    @Override
    public String getTheme() {
        return "Computation";
    }

    @Override
    public final String getDescription() {
        return description;
    }

    @Override
    public final Options getOptions() {
        Options all = new Options();
        options().forEach(all::addOption);
        return all;
    }

    /** One option a line, so that the example can be pasted however the help is wrapped. */
    @Override
    public final String getUsageFooter() {
        return description + ".\n\nExample:\nitools " + name + " " + example.replace(" --", " \\\n--");
    }

    /** itools prints the stack trace of whatever a command throws; this one's is a single line. */
    private static final class Refusal extends InputException {
        Refusal(@Nullable String message, Throwable cause) {
            super(Table.plain(String.valueOf(message).replaceAll("\\s*\\R\\s*", " ")), cause);
        }

        @Override
        public void printStackTrace(PrintStream err) {
            err.println("error: " + getMessage());
        }
    }
}
