package dev.serialize.internal.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Damages a good input in seeded ways, and holds its reader to what users are promised. */
final class Mutations {
  /** The property {@code mutations.scale} makes the search longer. */
  private static final int SCALE = Integer.getInteger("mutations.scale", 1);

  private static final int MAX_MESSAGE = 1500;
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\W");

  private static final List<String> ODD =
      List.of(
          "",
          " ",
          "\n",
          "\r",
          "\t",
          "\0",
          "\ufeff",
          "\u2028",
          "\u00e9",
          "\ud800",
          "\u0663",
          "\\",
          "\\u12",
          "\"",
          "'",
          "#",
          ",",
          ":",
          "=",
          ".",
          "*",
          "/",
          "/*",
          "(",
          ")",
          "[",
          "]",
          "{",
          "}",
          "<",
          "-",
          "--",
          "%s",
          "$1",
          "0",
          "-1",
          "1.5",
          "1e999",
          "NaN",
          "null",
          "true",
          "[]",
          "{}",
          "2147483648",
          "9223372036854775807",
          "99999999999999999999");

  private Mutations() {}

  /**
   * The reader must return or throw a {@link UsageException}, and do each for some input.
   *
   * @param message what each refusal must have in it
   */
  static void check(String sample, int count, String message, ThrowingConsumer<String> reader)
      throws Throwable {
    reader.accept(sample);
    Pattern wanted = Pattern.compile(message);
    Map<String, String> faults = new TreeMap<>();
    int refused = 0;
    for (int seed = 0; seed < count * SCALE; seed++) {
      String input = mutate(sample, new Random(seed * 0x9e3779b97f4a7c15L));
      String which = "seed " + seed + ": " + Text.shorten(Text.escape(input), 200);
      try {
        reader.accept(input);
      } catch (UsageException e) {
        refused++;
        String said = String.valueOf(e.getMessage());
        if (said.length() > MAX_MESSAGE) {
          faults.putIfAbsent("a message is too long", which);
        } else if (!wanted.matcher(said).find() || said.contains("Exception:")) {
          faults.putIfAbsent("unclear: " + Text.shorten(said, 50), which);
        }
      } catch (RuntimeException | Error e) {
        faults.putIfAbsent(Text.shorten(e.toString(), 60), which);
      }
    }
    assertEquals(Map.of(), faults);
    assertTrue(refused > 0 && refused < count * SCALE, refused + " were refused");
  }

  private static String mutate(String sample, Random random) {
    String text = sample;
    for (int edits = 1 + random.nextInt(3);
        edits > 0 && !text.isEmpty() && text.length() < 10_000;
        edits--) {
      List<String> parts =
          new ArrayList<>(
              random.nextInt(4) == 0
                  ? List.of(text.split("(?<=\n)", -1))
                  : TOKEN.matcher(text).results().map(MatchResult::group).toList());
      int at = random.nextInt(parts.size());
      int other = random.nextInt(parts.size());
      String odd = ODD.get(random.nextInt(ODD.size()));
      switch (random.nextInt(10)) {
        case 0 -> parts.subList(at, at + 1).clear();
        case 1 -> parts.subList(at, parts.size()).clear();
        case 2 -> Collections.swap(parts, at, other);
        case 3 -> parts.add(at, parts.get(other));
        case 4, 5 -> parts.add(at, odd);
        case 6 -> {
          // Very long, or very deep.
          String unit =
              random.nextBoolean()
                  ? odd
                  : String.join("", parts.subList(at, Math.min(at + 2, parts.size())));
          parts.add(at, unit.repeat(20_000 / Math.max(1, unit.length())));
        }
        default -> parts.set(at, odd);
      }
      text = String.join("", parts);
    }
    return text;
  }
}
