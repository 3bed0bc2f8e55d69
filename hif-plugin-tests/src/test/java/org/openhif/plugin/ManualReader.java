package org.openhif.plugin;

import com.powsybl.tools.Main;
import com.powsybl.tools.Tool;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** Does what the manual shows, in the working folder. CONTRIBUTING.md says what each kind of block means. */
public final class ManualReader {
    private static final Pattern DECIMAL = Pattern.compile(" *\\d+\\.\\d+");
    private static final ByteArrayOutputStream PRINTED = new ByteArrayOutputStream();
    private static final List<String> DIFFERENCES = new ArrayList<>();

    private ManualReader() {
    }

    /** The argument is the project's root. A command that fails ends the process, as itools does. */
    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        System.setOut(new PrintStream(PRINTED, true, StandardCharsets.UTF_8));
        for (Page page : Page.all(Path.of(arguments[0]))) {
            System.err.println(page.file());
            follow(page);
            runJava(page);
        }
        runHelpExamples();
        DIFFERENCES.forEach(System.err::println);
        System.exit(DIFFERENCES.isEmpty() ? 0 : 1);
    }

    private static void follow(Page page) throws IOException {
        boolean ran = false;
        for (Page.Block block : page.blocks()) {
            if (block.title() != null) {
                Files.writeString(Path.of(block.title()), block.text());
            } else if (ran) {
                compare(page, block);
            }
            ran = block.language().equals("sh") && run(block.text());
        }
    }

    private static void compare(Page page, Page.Block block) {
        String printed = PRINTED.toString(StandardCharsets.UTF_8).replace("\r\n", "\n");
        if (block.language().equals("text") && !shows(block.text(), printed)) {
            DIFFERENCES.add(page.file() + " shows\n" + block.text() + "but this is printed:\n" + printed);
        }
    }

    /** Three dots stand for any text, and a decimal number may be off by 2 %. */
    private static boolean shows(String shown, String printed) {
        Matcher found = Pattern.compile(Arrays.stream(shown.strip().split("\\s*\\.\\.\\.\\s*"))
                .map(part -> Arrays.stream(DECIMAL.split(part, -1)).map(Pattern::quote)
                        .collect(Collectors.joining(" *(\\d+(?:\\.\\d+)?)")))
                .collect(Collectors.joining(".*?")), Pattern.DOTALL).matcher(printed);
        boolean same = found.find();
        Matcher numbers = DECIMAL.matcher(shown);
        for (int group = 1; same && numbers.find(); group++) {
            double number = Double.parseDouble(numbers.group());
            same = Math.abs(number - Double.parseDouble(found.group(group))) <= 0.02 * number;
        }
        return same;
    }

    private static boolean run(String text) {
        PRINTED.reset();
        List<List<String>> commands = Page.commands(text);
        for (List<String> command : commands) {
            System.err.println("  itools " + String.join(" ", command));
            Main.main(command.toArray(String[]::new));
        }
        return !commands.isEmpty();
    }

    /** The Java blocks of a page make one program, if the first begins with its imports. */
    private static void runJava(Page page) throws IOException, ReflectiveOperationException {
        String code = page.blocks().stream().filter(block -> block.language().equals("java")).map(Page.Block::text)
                .collect(Collectors.joining());
        if (!code.startsWith("import ")) {
            return;
        }
        Map<Boolean, String> lines = code.lines().collect(
                Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Path folder = Files.createTempDirectory(Path.of("").toAbsolutePath(), "java");
        Path source = Files.writeString(folder.resolve("Shown.java"), lines.get(true)
                + "\npublic class Shown { public static void run() throws Exception {\n" + lines.get(false) + "\n} }");
        assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()));
        try (URLClassLoader loader = new URLClassLoader(new URL[]{folder.toUri().toURL()})) {
            PRINTED.reset();
            loader.loadClass("Shown").getMethod("run").invoke(null);
        }
        List<Page.Block> blocks = page.blocks();
        for (int b = 1; b < blocks.size(); b++) {
            if (blocks.get(b - 1).language().equals("java")) {
                compare(page, blocks.get(b));
            }
        }
    }

    private static List<Tool> ourTools() {
        return ServiceLoader.load(Tool.class).stream().filter(tool -> tool.type().getName().startsWith("org.openhif"))
                .map(ServiceLoader.Provider::get).toList();
    }

    /** The monitor's example reads the frames that the simulator's writes. That of a PMU needs a device. */
    private static void runHelpExamples() {
        ourTools().stream().map(Tool::getCommand)
                .sorted(Comparator.comparing(command -> !command.getName().equals("hif-simulation")))
                .map(command -> command.getUsageFooter()).filter(footer -> !footer.contains("--pmu-source"))
                .forEach(footer -> assertTrue(run(footer), footer));
    }
}
