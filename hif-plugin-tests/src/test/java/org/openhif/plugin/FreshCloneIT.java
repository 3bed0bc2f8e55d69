package org.openhif.plugin;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** The last commit holds all that the README's analysis of one frame needs. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(600)
class FreshCloneIT {
    @Test
    void buildsItselfAndFindsTheFault(@TempDir Path folder) throws IOException, InterruptedException {
        assumeTrue(Files.exists(Jvm.ROOT.resolve(".git")), "These sources are no git checkout.");
        Path clone = folder.resolve("mon clone");
        FrenchShell shell = new FrenchShell(Files.createDirectory(folder.resolve("mon dossier")));
        shell.run("git", "clone", "--quiet", Jvm.ROOT, clone);

        assertThat(shell.findFault(clone.resolve("itools"), clone.resolve("examples"))).contains("Building")
                .containsPattern(DistributionIT.FAULT);
        assertThat(shell.findFault(clone.resolve("itools"), clone.resolve("examples"))).startsWith("High-impedance");
        assertThat(shell.run("git", "-C", clone, "status", "--porcelain")).isEmpty();
    }
}
