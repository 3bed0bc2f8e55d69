package org.openhif.plugin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** Runs programs as a French user would, in a folder that is not the checkout. */
record FrenchShell(Path folder) {
    /** A program's output and errors; it must succeed. */
    String run(Object... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
                .directory(folder.toFile()).redirectErrorStream(true);
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.startsWith("LC_"));
        environment.put("LANG", "fr_FR.UTF-8");
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        // Java is French even where the system lacks that locale.
        environment.put("JAVA_OPTS", "-Duser.language=fr -Duser.country=FR -XX:TieredStopAtLevel=1");
        Process process = builder.start();
        process.getOutputStream().close();
        String output = Jvm.output(process);
        assertEquals(0, process.waitFor(), output);
        return output;
    }

    /** The README's analysis of one frame, with the launcher and examples of an installation. */
    String findFault(Path itools, Path examples, Object... options) throws IOException, InterruptedException {
        return run(Stream.concat(Stream.of(itools, "hif-analysis", "--case-file", examples.resolve("ieee33.xiidm"),
                "--measurements-file", examples.resolve("meters.csv"), "--frames-file",
                examples.resolve("fault-bus20.csv")), Stream.of(options)).toArray());
    }
}
