package org.openhif.plugin;

import com.powsybl.tools.Tool;
import org.apache.commons.cli.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** The README, the docs and the help of each command say what the product does. */
class ManualTest {
    @Test
    @Timeout(300)
    void whatItShowsRunsAndPrintsWhatItSays(@TempDir Path folder) throws IOException, InterruptedException {
        try (Stream<Path> examples = Files.walk(Jvm.ROOT.resolve("examples"))) {
            for (Path file : examples.toList()) {
                Files.copy(file, folder.resolve(Jvm.ROOT.relativize(file)));
            }
        }

        Process reader = Jvm.of(Jvm.CLASS_PATH, ManualReader.class, Jvm.ROOT.toString()).directory(folder.toFile())
                .start();

        String log = Jvm.output(reader);
        assertEquals(0, reader.waitFor(), log);
        assertThat(log).contains("itools hif-analysis", "itools run-script", "itools hif-monitor");
    }

    /** This also covers the commands that need a device or take long, and are not run. */
    @Test
    void everyCommandAndOptionThatItShowsExists() throws IOException {
        Map<String, Options> known = new HashMap<>();
        ServiceLoader.load(Tool.class).forEach(tool -> known.put(tool.getCommand().getName(),
                tool.getCommand().getOptions().addOption(null, "help", false, "")));
        for (Page page : Page.all(Jvm.ROOT)) {
            for (List<String> command : Page.commands(page.text())) {
                assertThat(known).as(page.file().toString()).containsKey(command.getFirst());
                assertThat(command).as(page.file().toString()).filteredOn(word -> word.startsWith("--"))
                        .allMatch(word -> known.get(command.getFirst()).hasLongOption(word.substring(2)));
            }
        }
    }

    @Test
    void everyLinkLeadsSomewhereAndTheReadmeListsEveryPage() throws IOException {
        List<Page> pages = Page.all(Jvm.ROOT);

        assertThat(pages.stream().flatMap(page -> page.links().stream()).filter(Files::notExists)).isEmpty();
        assertThat(pages.stream().flatMap(Page::headingLinks))
                .isSubsetOf(pages.stream().flatMap(Page::headings).toList());
        assertThat(pages.getFirst().links()).containsAll(pages.stream().skip(1).map(Page::file).toList());
    }
}
