package org.openhif.tools;

import java.io.Console;
import java.io.PrintStream;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One line on the terminal that counts the work done. It is silent in a pipe, and during a job's first second. */
final class Progress implements AutoCloseable {
    private static final long SECOND = 1_000_000_000L;

    private final @Nullable PrintStream terminal;
    private final String unit;
    private final long total;
    private final long start = System.nanoTime();
    private long nextShown = start + SECOND;
    private long done;
    private int width;
    private boolean closed;

    Progress(@Nullable PrintStream terminal, String unit, long total) {
        this.terminal = terminal;
        this.unit = unit;
        this.total = total;
    }

    /** Progress towards a total, which is 0 where it is not known. The unit is a plural, such as "runs". */
    static Progress of(Arguments arguments, String unit, long total) {
        return new Progress(onTerminal() ? arguments.err() : null, unit, total);
    }

    /** Progress of a command that writes as it goes: on the terminal its records are progress enough. */
    static Progress besideOutput(Arguments arguments, String unit) {
        return arguments.has(CommonOptions.OUTPUT_FILE) ? of(arguments, unit, 0) : new Progress(null, unit, 0);
    }

    /** Runs a job whose size is not known beforehand, and shows the time that it has taken. */
    static <R> R during(Arguments arguments, Supplier<R> job) {
        try (Progress progress = of(arguments, "", 0)) {
            progress.tick();
            return job.get();
        }
    }

    private synchronized void tick() {
        if (terminal != null && !closed) {
            if (System.nanoTime() - nextShown >= 0) {
                show("Working, " + (System.nanoTime() - start) / SECOND + " s");
            }
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(this::tick);
        }
    }

    /** Java 22 to 24 have a console even in a pipe, and tell by a method that Java 21 lacks. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean onTerminal() {
        Console console = System.console();
        try {
            return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    synchronized void advance() {
        done++;
        if (terminal == null || System.nanoTime() - nextShown < 0) {
            return;
        }
        long now = System.nanoTime();
        nextShown = now + SECOND / 5;
        double rate = done * (double) SECOND / (now - start);
        show(total > 0
                ? String.format(Locale.ROOT, "%d of %d %s, %.0f s left", done, total, unit, (total - done) / rate)
                : String.format(Locale.ROOT, "%d %s, %.0f a second", done, unit, rate));
    }

    /** Prints a line where the count stood, which then goes on below it. */
    synchronized void say(PrintStream err, String line) {
        show("");
        err.print(line);
        err.flush();
    }

    private void show(String text) {
        width = Math.max(width, text.length());
        if (terminal != null && width > 0) {
            terminal.print(text + " ".repeat(width - text.length()) + "\r");
            terminal.flush();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        show("");
    }
}
