package dev.serialize.internal.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class VectorClockTest {
  private static final int THREADS = 24;
  private static final int CLOCKS = THREADS + 6;

  /** Threads' numbers have every magnitude, so that trees of all heights meet. */
  @Test
  void agreesWithArrays() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int[] ids =
          random
              .ints(0, 18)
              .map(bits -> random.nextInt(2 << bits))
              .distinct()
              .limit(THREADS)
              .toArray();
      VectorClock[] clocks = new VectorClock[CLOCKS];
      Arrays.setAll(clocks, i -> new VectorClock());
      int[][] expected = new int[CLOCKS][THREADS];
      for (int step = 0; step < 400; step++) {
        int to = random.nextInt(CLOCKS);
        int from = random.nextInt(CLOCKS);
        if (to < THREADS && random.nextBoolean()) {
          clocks[to].advance(ids[to]);
          expected[to][to]++;
        } else if (to >= THREADS && random.nextInt(4) == 0) {
          clocks[to] = clocks[from].copy();
          expected[to] = expected[from].clone();
        } else {
          clocks[to].join(clocks[from]);
          Arrays.setAll(expected[to], i -> Math.max(expected[to][i], expected[from][i]));
        }
        for (int i = 0; i < THREADS; i++) {
          assertEquals(expected[to][i], clocks[to].get(ids[i]), "seed " + seed);
        }
      }
    }
  }
}
