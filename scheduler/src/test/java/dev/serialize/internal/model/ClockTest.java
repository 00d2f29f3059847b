package dev.serialize.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClockTest {
  @Test
  void timersComeDueInOrderWhateverIsCancelled() {
    Random random = new Random(1);
    Thread thread = new Thread("any");
    for (int round = 0; round < 200; round++) {
      Clock clock = new Clock();
      List<Task> timed = new ArrayList<>();
      for (int id = 0; id < 30; id++) {
        timed.add(new Task(id, id, thread, new Shadow(thread), false));
        clock.set(timed.get(timed.size() - 1), random.nextInt(10));
        if (random.nextInt(3) == 0) {
          clock.cancel(timed.remove(random.nextInt(timed.size())));
        }
      }
      timed.sort(
          Comparator.<Task>comparingLong(task -> task.deadline).thenComparingInt(task -> task.id));
      clock.now = 10;
      assertEquals(timed, Stream.generate(clock::due).takeWhile(Objects::nonNull).toList());
    }
  }

  @Test
  void aDelayOfCenturiesIsNoTimer() {
    Thread thread = new Thread("any");
    Clock clock = new Clock();
    assertFalse(clock.set(new Task(0, 0, thread, new Shadow(thread), false), Long.MAX_VALUE - 1));
    assertFalse(clock.hasTimers());
  }

  @Test
  void aFewReadsByTheJdkLeaveTheTimeButALoopMovesIt() {
    Clock clock = new Clock();
    assertEquals(0, LongStream.generate(clock::poll).limit(50).max().orElseThrow());
    assertTrue(LongStream.generate(clock::poll).limit(5000).max().orElseThrow() > 1_000_000_000);
  }
}
