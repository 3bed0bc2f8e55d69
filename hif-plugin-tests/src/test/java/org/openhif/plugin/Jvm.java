package org.openhif.plugin;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A main class in a process of its own, started in the project's root. */
final class Jvm {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final String CLASS_PATH = System.getProperty("java.class.path");

    private Jvm() {
    }

    static ProcessBuilder of(String classPath, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC", "--enable-native-access=ALL-UNNAMED", "-Dstdout.encoding=UTF-8",
                "-Dpowsybl.config.dirs=" + ROOT.resolve("hif-distribution/src/etc"), "-cp", classPath, main.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).directory(ROOT.toFile()).redirectErrorStream(true);
    }

    /** All that a process prints until it ends. */
    static String output(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
