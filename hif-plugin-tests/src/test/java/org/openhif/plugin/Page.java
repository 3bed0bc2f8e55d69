package org.openhif.plugin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Markdown page of the manual. */
record Page(Path file, String text) {
    private static final Pattern FENCE = Pattern.compile("(?ms)^```(\\w*)(?: title=\"(.+?)\")?\n(.*?)^```$");
    private static final Pattern COMMAND = Pattern.compile("(?m)^ *(?:\\./)?itools +([a-z].*)");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");
    private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    /** A fenced block; one with a title is the content of a file of that name. */
    record Block(String language, String title, String text) {
    }

    static List<Page> all(Path root) throws IOException {
        List<Page> pages = new ArrayList<>();
        try (Stream<Path> docs = Files.list(root.resolve("docs"))) {
            for (Path file : Stream.concat(Stream.of("README.md", "CONTRIBUTING.md").map(root::resolve),
                    docs.filter(file -> file.toString().endsWith(".md")).sorted()).toList()) {
                pages.add(new Page(file, Files.readString(file).replace("\r\n", "\n")));
            }
        }
        return pages;
    }

    List<Block> blocks() {
        return FENCE.matcher(text).results().map(block -> new Block(block.group(1), block.group(2), block.group(3)))
                .toList();
    }

    /** The files that it links to. */
    List<Path> links() {
        return LINK.matcher(text).results().map(this::target).toList();
    }

    /** The headings that it links to, each as file#anchor. */
    Stream<String> headingLinks() {
        return LINK.matcher(text).results().filter(link -> link.group(2) != null)
                .map(link -> target(link) + "#" + link.group(2));
    }

    /** Its own headings in that form, with the anchors that GitHub gives them. */
    Stream<String> headings() {
        return HEADING.matcher(text).results().map(heading -> file + "#"
                + heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d _-]", "").replace(' ', '-'));
    }

    private Path target(MatchResult link) {
        return link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1)).normalize();
    }

    /** The arguments of each call of itools in a text, without a comment at its end. */
    static List<List<String>> commands(String text) {
        return COMMAND.matcher(text.replace("\\\n", " ")).results().map(line -> WORD.matcher(line.group(1)).results()
                .map(Page::word).takeWhile(word -> !word.equals("#")).toList()).toList();
    }

    private static String word(MatchResult word) {
        return IntStream.rangeClosed(1, 3).mapToObj(word::group).filter(Objects::nonNull).findFirst().orElseThrow();
    }
}
