package org.openhif.plugin;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

/** What "mvn package" makes, unpacked into a path with spaces. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class DistributionIT {
    static final String VERSION = System.getProperty("release.version");
    /** The planted 4.08 A, to within its noise and with a decimal point. */
    static final String FAULT = "High-impedance fault of [34]\\.\\d+ A .* on phase A at B20";

    @TempDir
    Path folder;
    private Path home;
    private Path itools;
    private FrenchShell shell;

    @BeforeEach
    void unpack() throws IOException, InterruptedException {
        Path programs = Files.createDirectory(folder.resolve("mes programmes (x86)"));
        new FrenchShell(programs).run("unzip", "-q",
                Jvm.ROOT.resolve("hif-distribution/target/open-hif-" + VERSION + ".zip"));
        home = programs.resolve("open-hif-" + VERSION);
        itools = home.resolve("bin/itools");
        shell = new FrenchShell(Files.createDirectory(folder.resolve("mon dossier")));
    }

    @Test
    void findsTheFaultFromAnotherFolderThroughALink() throws IOException, InterruptedException {
        Path link = Files.createSymbolicLink(folder.resolve("itools"), itools);

        String output = shell.findFault(link, home.resolve("examples"), "--report-file", "mon rapport.html");

        assertThat(output).startsWith("High-impedance").containsPattern(FAULT);
        assertThat(shell.folder().resolve("mon rapport.html")).content(StandardCharsets.UTF_8)
                .containsPattern("about [34]\\.\\d+ A").contains("nad-busnode", "Made by Open HIF " + VERSION)
                .doesNotContain("NaN");
    }

    @Test
    void bringsTheImportersAndOpenLoadFlow() throws IOException, InterruptedException {
        Files.writeString(shell.folder().resolve("script.groovy"), """
                import com.powsybl.iidm.network.*
                println Locale.default
                println ServiceLoader.load(Importer)*.format
                println com.powsybl.loadflow.LoadFlow.run(Network.read(args[0])).status
                """);

        assertThat(shell.run(itools, "run-script", "--file", "script.groovy", home.resolve("examples/ieee33.xiidm")))
                .contains("fr_FR", "XIIDM", "CGMES", "MATPOWER", "PSS/E", "UCTE", "IEEE-CDF", "OpenDSS",
                        "FULLY_CONVERGED");
    }

    @Test
    void theManualsCommandsRunFromItsFolder() throws IOException, InterruptedException {
        FrenchShell inside = new FrenchShell(home);

        assertThat(inside.run("./itools", "security-analysis", "--case-file", "examples/ieee33.xiidm",
                "--contingencies-file", "examples/contingencies.json", "--output-file", "security.json",
                "--output-format", "JSON")).contains("security.json");
        assertThat(home.resolve("security.json")).content().contains("lateral 19", "lateral 26", "CONVERGED");
        assertThat(inside.run("./itools", "run-script", "--file", "examples/find-fault.groovy"))
                .contains("HIGH_IMPEDANCE_FAULT on phase A at B20");
    }

    /** As docs/installation.md says of an installation that has no diagram library. */
    @Test
    void aReportNeedsNoDiagramLibrary() throws IOException, InterruptedException {
        try (Stream<Path> jars = Files.list(home.resolve("share/java"))) {
            for (Path jar : jars.filter(file -> file.getFileName().toString().contains("diagram")).toList()) {
                Files.delete(jar);
            }
        }

        shell.findFault(itools, home.resolve("examples"), "--report-file", "report.html");

        assertThat(shell.folder().resolve("report.html")).content(StandardCharsets.UTF_8)
                .contains("There is no diagram", "bus B20</h1>", "Voltage profile");
    }

    @Test
    void theJarComesWithSourcesAndJavadocAndTheDocsNameJarsThatExist() throws IOException {
        Map.of("sources", "org/openhif/api/HifMonitor.java", "javadoc", "org/openhif/api/HifMonitor.html")
                .forEach((kind, entry) -> assertDoesNotThrow(() -> {
                    try (FileSystem jar = FileSystems.newFileSystem(
                            Jvm.ROOT.resolve("hif-plugin/target/hif-plugin-" + VERSION + "-" + kind + ".jar"))) {
                        assertThat(jar.getPath(entry)).exists();
                    }
                }));
        assertThat(Pattern.compile("`([\\w.-]+\\.jar)`").matcher(Files.readString(home.resolve("docs/installation.md")))
                .results().map(jar -> home.resolve("share/java").resolve(jar.group(1)))).isNotEmpty()
                .allMatch(Files::exists);
        assertThat(home.resolve("bin/itools.bat")).content().contains("\r\n").doesNotContainPattern("[^\r]\n");
    }
}
