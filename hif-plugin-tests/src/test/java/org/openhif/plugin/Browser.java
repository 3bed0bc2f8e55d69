package org.openhif.plugin;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A headless Chromium that can resolve no host, so a page that it shows needs no network. */
final class Browser implements AutoCloseable {
    private static final Path SCREENSHOTS = Path.of("target", "screenshots");
    /** Selenium warns of a debugging protocol that these tests do not use. A logger keeps its level while held. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    final ChromeDriver driver;

    /** Skips the calling test where the browser or its driver is not on the PATH. */
    Browser() {
        ChromeOptions options = new ChromeOptions().setBinary(program("chromium", "chromium-browser", "google-chrome"))
                .addArguments("--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage",
                        "--disable-background-networking", "--disable-component-update", "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1200,1000");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium does not start as root with it
        }
        SELENIUM.setLevel(Level.SEVERE);
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(program("chromedriver")).build(), options);
    }

    private static File program(String... names) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name))).filter(File::canExecute)
                .findFirst().orElseGet(() -> {
                    String message = "The tests in a browser are skipped: " + names[0] + " is not on the PATH.";
                    System.err.println(message);
                    return abort(message);
                });
    }

    /** Also leaves a picture of the page's top in target/screenshots. */
    void open(Path page) throws IOException {
        driver.get(page.toUri().toString());
        photograph(page.getFileName().toString());
    }

    void photograph(String name) throws IOException {
        Files.write(Files.createDirectories(SCREENSHOTS).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** The text of each such element that is displayed. */
    @SuppressWarnings("unchecked")
    List<String> texts(String selector) {
        return (List<String>) driver.executeScript("""
                return [...document.querySelectorAll(arguments[0])].filter(e => e.getBoundingClientRect().height > 0)
                    .map(e => e.textContent)""", selector);
    }

    /** The displayed bus name that is nearest to the middle of an element, which must be in the diagram's view. */
    String busAt(String selector) {
        return (String) driver.executeScript("""
                const box = document.querySelector(arguments[0]).getBoundingClientRect();
                const view = document.getElementById("view").getBoundingClientRect();
                const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
                const away = ({x: left, y: top, width, height}) => Math.hypot(left + width / 2 - x, top + height - y);
                const names = [...document.querySelectorAll("#view > .names text")]
                    .map(name => [name.getBoundingClientRect(), name.textContent]).filter(([at]) => at.width > 0);
                return x < view.left || x > view.right || y < view.top || y > view.bottom ? "out of view"
                    : names.sort(([a], [b]) => away(a) - away(b))[0]?.[1] ?? "no name shows";""", selector);
    }

    /** Script errors, malformed SVG and refused requests since the last call. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream().map(LogEntry::getMessage).toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
