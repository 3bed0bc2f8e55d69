package org.openhif.plugin;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;

/** The Maven project in examples/consumer calls the same jar on the oldest and the newest supported PowSyBl. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(600)
class ConsumerIT {
    private static final String VERSION = DistributionIT.VERSION;

    @TempDir
    Path folder;
    private final List<Path> links = new ArrayList<>();

    /** JUnit would warn of each. */
    @AfterEach
    void removeLinks() throws IOException {
        for (Path link : links) {
            Files.delete(link);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"7.1.1", "7.5.0"})
    void findsTheFaults(String powsybl) throws IOException, InterruptedException {
        FrenchShell shell = new FrenchShell(folder);
        shell.run("cp", "-R", Jvm.ROOT.resolve("examples"), "mon projet");

        String output = shell.run("env", "MAVEN_OPTS=-XX:TieredStopAtLevel=1 -Duser.language=fr",
                Path.of(System.getProperty("maven.home"), "bin", "mvn"), "--batch-mode", "--quiet", "--file",
                "mon projet/consumer", "-Dmaven.repo.local=" + repository(), "-Dpowsybl.version=" + powsybl,
                "compile", "exec:java");

        assertThat(output).contains("powsybl-core " + powsybl, "Estimate: OK")
                .containsPattern("Analysis: " + DistributionIT.FAULT)
                .containsPattern("Alarm RAISED: High-impedance fault .* on phase A .*B20");
    }

    /** Links to the developer's local repository, but has this build's plugin in it, so that nothing is installed. */
    private Path repository() throws IOException {
        Path own = Path.of(System.getProperty("maven.repository"));
        Path repository = folder.resolve("repository");
        Path parent = Files.createDirectories(repository.resolve("org/openhif/open-hif/" + VERSION));
        Path plugin = Files.createDirectories(repository.resolve("org/openhif/hif-plugin/" + VERSION));
        String name = "hif-plugin-" + VERSION;
        Files.copy(Jvm.ROOT.resolve("pom.xml"), parent.resolve("open-hif-" + VERSION + ".pom"));
        Files.copy(Jvm.ROOT.resolve("hif-plugin/pom.xml"), plugin.resolve(name + ".pom"));
        Files.copy(Jvm.ROOT.resolve("hif-plugin/target/" + name + ".jar"), plugin.resolve(name + ".jar"));
        try (Stream<Path> groups = Stream.concat(Files.list(own), Files.list(own.resolve("org")))) {
            for (Path group : groups.toList()) {
                Path link = repository.resolve(own.relativize(group));
                if (Files.notExists(link)) {
                    links.add(Files.createSymbolicLink(link, group));
                }
            }
        }
        return repository;
    }
}
