package dev.serialize.internal.options;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Part {@code number} of {@code count}. Part 0 is part {@code count}, so either origin works. */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(0, 1);
  private static final int MAX_COUNT = 100_000;

  public static Shard parse(String text) {
    String[] parts = text.split("/", -1);
    try {
      Shard shard =
          parts.length == 2
              ? new Shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]))
              : null;
      if (shard != null
          && shard.count > 0
          && shard.count <= MAX_COUNT
          && shard.number >= 0
          && shard.number <= shard.count) {
        return shard;
      }
    } catch (NumberFormatException e) {
      // Said below.
    }
    throw new UsageException(
        "shard must be i/n, with i from 0 to n and n from 1 to "
            + MAX_COUNT
            + ", not '"
            + Text.plain(text)
            + "'");
  }

  /** Names the parts that these lack, which all have one count. Empty if they lack none. */
  public static String missingAmong(Collection<Shard> present) {
    int count = present.stream().mapToInt(Shard::count).max().orElse(0);
    int origin = present.stream().anyMatch(shard -> shard.number == 0) ? 0 : 1;
    Set<Integer> offsets = present.stream().map(Shard::offset).collect(Collectors.toSet());
    List<String> missing =
        IntStream.range(origin, origin + count)
            .filter(number -> !offsets.contains(number % count))
            .mapToObj(
                number -> number + "/" + count + (number == count ? " (or 0/" + count + ")" : ""))
            .toList();
    return missing.isEmpty()
        ? ""
        : (missing.size() == 1 ? "missing shard " : "missing shards ")
            + Text.shorten(String.join(", ", missing), 200);
  }

  /** How far its first seed is from the first of all. */
  public int offset() {
    return number % count;
  }

  /** Its share of that many runs. */
  public long share(long runs) {
    return runs / count + (offset() < runs % count ? 1 : 0);
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
