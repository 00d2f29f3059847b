package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The HTML report in headless Chromium. A script that is added to the page acts as its user. */
@Tag("ci")
class HtmlReportIT {
  private static final String HELPERS =
      """
      const press = key => dispatchEvent(new KeyboardEvent('keydown', {key}));
      const textOf = selector => [...document.querySelectorAll(selector)].map(e => e.textContent).join('|');
      const seen = {};
      """;

  private static String chromium;

  private final Shell shell = Shell.on(Jdk.fastest());

  @BeforeAll
  static void findChromium() {
    chromium =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .flatMap(
                folder ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .map(Path::toString)
            .findFirst()
            .orElse(null);
    if (chromium == null) {
      System.err.println("There is no Chromium on the path, so the HTML report is not tested.");
    }
    assumeTrue(chromium != null, "needs Chromium");
  }

  private String report(String options, String main, String... arguments) throws IOException {
    shell.write(
        "src/" + main + ".java",
        Files.readString(Programs.SOURCES.resolve("reports/" + main + ".java")));
    Result found =
        shell.launcher("run --seed 1 " + options, Programs.named("reports/" + main, arguments));
    return shell.read(found.expect(1).failure("report"));
  }

  /** Runs the script after the page's own, and returns what it has put into {@code seen}. */
  private Map<String, String> use(String page, String script) {
    String probe =
        "<script>"
            + HELPERS
            + script
            + "document.body.dataset.seen = encodeURIComponent(JSON.stringify(seen));</script>";
    Path file = shell.write("probed.html", page.replace("</body>", probe + "</body>"));
    Result result =
        shell.execute(
            "",
            chromium,
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--window-size=1280,960",
            "--user-data-dir=" + shell.folder().resolve("profile"),
            "--dump-dom",
            file.toUri());
    Matcher seen = Pattern.compile("<body data-seen=\"([^\"]*)\"").matcher(result.out());
    assertTrue(seen.find(), result::err);
    Map<String, String> values = new HashMap<>();
    JsonParser.parseString(java.net.URLDecoder.decode(seen.group(1), UTF_8))
        .getAsJsonObject()
        .asMap()
        .forEach((key, value) -> values.put(key, value.getAsString()));
    return values;
  }

  @Test
  void showsADeadlockStepByStep() throws IOException {
    String page = report("--shrink 60s", "Bank");

    Map<String, String> seen =
        use(
            page,
            """
            seen.graph = textOf('#graph text');
            seen.threadsAtEnd = textOf('#threads td');
            seen.source = textOf('#source .current');
            press('Home');
            seen.threadsAtStart = textOf('#threads td');
            press('ArrowRight');
            seen.second = textOf('.row.current .what');
            document.querySelector('.row.evidence').click();
            seen.locks = textOf('#locks td');
            const box = document.querySelector('canvas').getBoundingClientRect();
            document.querySelector('canvas').dispatchEvent(new MouseEvent('click', {clientX: box.left + 135}));
            seen.clicked = textOf('.row.current .what');
            """);

    assertFalse(Pattern.compile("https?:|\\b(src|href)=|url\\(").matcher(page).find());
    assertTrue(
        seen.get("graph")
            .matches("(waits for\\|held by\\|){2}main\\|Account#.\\|teller\\|Account#."),
        seen::toString);
    assertTrue(
        seen.get("threadsAtEnd")
            .matches(
                "main\\|waits to lock (Account#.)\\|(Account#.)\\|Bank.java:7\\|teller\\|waits to lock \\2\\|\\1\\|Bank.java:7"),
        seen::toString);
    assertTrue(seen.get("source").endsWith("balance += amount;"), seen::toString);
    assertEquals("main|runs|||teller|not started||", seen.get("threadsAtStart"));
    assertEquals("starts \"teller\"", seen.get("second"));
    assertTrue(seen.get("locks").matches("Account#1\\|(main|teller)\\|\\|"), seen::toString);
    assertEquals("begins", seen.get("clicked"));
  }

  @Test
  void showsCallsAsATreeThatFolds() throws IOException {
    Map<String, String> seen =
        use(
            report("--shrink 60s", "Causes", "orders"),
            """
            const calls = name => [...document.querySelectorAll('.call')].filter(e => e.textContent.includes(name));
            seen.orders = textOf('#orders');
            seen.pool = calls("the pool's own work").map(e => e.getAttribute('aria-expanded')).join();
            press('Home');
            press('h');
            seen.hint = textOf('.row.current .what');
            calls('Causes.reserve')[0].click();
            seen.folded = textOf('.row.current .what') + calls('Causes.reserve')[0].getAttribute('aria-expanded');
            press('Home');
            press('h');
            seen.again = textOf('.row.current .what');
            """);

    assertTrue(seen.get("orders").startsWith("Order: if A's put()"), seen::toString);
    assertTrue(seen.get("hint").startsWith("calls stock.get(\"tea\") \u2192 "), seen::toString);
    assertEquals("false", seen.get("folded"));
    assertEquals(seen.get("hint"), seen.get("again"));
    assertTrue(seen.get("pool").matches("false(,false)*"), seen::toString);
  }

  @Test
  void keepsTheUsersTextAsText() throws IOException {
    Map<String, String> seen =
        use(
            report("--shrink 0", "Hostile"),
            """
            seen.elements = document.querySelectorAll('img, b').length;
            seen.title = document.title;
            ['#headline', '#threads', '#rows', '#source', '#output'].forEach(id => seen[id] = textOf(id));
            """);

    assertEquals("0", seen.remove("elements"));
    assertEquals("Hostile-seed-1: exception", seen.remove("title"));
    assertEquals(5, seen.size());
    seen.values().forEach(text -> assertTrue(text.contains("</script><img src=x"), text));
  }

  @Test
  void staysSmallInTheBrowserAtAHundredThousandSteps() throws IOException {
    Map<String, String> seen =
        use(
            report("--shrink 0 --points sync --page-size 50", "Marathon", "2500", "fail"),
            """
            seen.last = textOf('#position');
            for (let i = 0; i < 10; i++) press('-');
            press('Home');
            seen.first = textOf('.row.current .what');
            const slider = document.querySelector('#slider');
            slider.value = 60000;
            slider.dispatchEvent(new Event('input'));
            seen.locks = textOf('#locks td');
            seen.elements = document.querySelectorAll('*').length;
            """);

    assertTrue(seen.get("last").matches("step 1\\d{5},.*"), seen::toString);
    assertEquals("begins", seen.get("first"));
    assertTrue(seen.get("locks").startsWith("Marathon.class|"), seen::toString);
    assertTrue(Integer.parseInt(seen.get("elements")) < 500, seen::toString);
  }
}
