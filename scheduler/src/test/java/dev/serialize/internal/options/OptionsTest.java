package dev.serialize.internal.options;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "sead=1 | unknown option 'sead'; did you mean 'seed'?",
        "colour=1 | unknown option 'colour'",
        "seed=x | seed must be a whole number that fits in 64 bits, not 'x'",
        "seed | seed needs a value, as in seed=N",
        "runs=0 | runs must be a whole number of at least 1, not '0'",
        "cpus=5000 | cpus must be a whole number from 1 to 1024, not '5000'",
        "points=al | points must be one of sync, all, not 'al'; did you mean 'all'?",
        "stall=-1s | stall must be a duration of at most 36500d, such as 250ms, 10s or 5m, not '-1s'",
        "shard=3/2 | shard must be i/n, with i from 0 to n and n from 1 to 100000, not '3/2'"
      })
  void badInputGetsOneLine(String text, String message) {
    assertEquals(
        message, assertThrows(UsageException.class, () -> Options.parse(text)).getMessage());
  }

  @Test
  void aPathMayHoldCommasAndSpaces() {
    Options options = Options.parse("json=a, b/c.json,seed=-4,spurious");
    assertEquals("a, b/c.json", options.text(Option.JSON));
    assertEquals(-4, options.number(Option.SEED));
    assertTrue(options.flag(Option.SPURIOUS));
    assertEquals(options.asMap(), Options.parse(options.toString()).asMap());
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "250ms,250000000",
    "1.5s,1500000000",
    "2,2000000000",
    "3min,180000000000",
    "1d,86400000000000",
    "7us,7000"
  })
  void durations(String text, long nanos) {
    assertEquals(nanos, Durations.parse(text, "it"));
    assertEquals(nanos, Durations.parse(Durations.format(nanos), "it"));
  }

  @Test
  void shardsFromEitherOriginShareTheRunsOut() {
    for (int origin = 0; origin < 2; origin++) {
      List<Shard> shards =
          IntStream.range(origin, origin + 7).mapToObj(number -> new Shard(number, 7)).toList();
      assertEquals(100, shards.stream().mapToLong(shard -> shard.share(100)).sum());
      assertEquals(7, shards.stream().map(Shard::offset).distinct().count());
    }
  }
}
