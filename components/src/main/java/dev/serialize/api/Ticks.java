package dev.serialize.api;

import dev.serialize.internal.drive.SequencePlayer;
import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.options.Options;
import java.io.Serializable;
import java.time.Duration;
import java.util.ServiceLoader;

/**
 * A test that says which threads make which calls in each tick of a virtual clock. A tick ends when
 * no thread can move, and the sequence is run under every schedule.
 *
 * <pre>{@code
 * Ticks.check(ticks -> {
 *   Buffer buffer = ticks.underTest(new Buffer(1));
 *   ticks.tick().thread("consumer", () -> {
 *     assertEquals(7, buffer.take());
 *     assertEquals(2, ticks.time());
 *   });
 *   ticks.tick().thread("producer", () -> buffer.put(7));
 * });
 * }</pre>
 *
 * <p>A thread that throws, or that has not finished one tick after the last, fails the test. Only
 * Serialize implements this interface.
 */
public interface Ticks {
  /** Lays out the ticks, afresh for each run. They are played when it returns. */
  @FunctionalInterface
  interface Sequence extends Serializable {
    void define(Ticks ticks) throws Throwable;
  }

  /** Runs the sequence, and throws an {@link AssertionError} unless it passes. */
  static void check(Sequence sequence) {
    run("", sequence).assertPassed();
  }

  /**
   * Runs the sequence with options as for {@link Serialize#with}.
   *
   * @throws IllegalArgumentException if the options cannot be used
   */
  static Result run(String options, Sequence sequence) {
    SequencePlayer player =
        ServiceLoader.load(SequencePlayer.class, Ticks.class.getClassLoader()).iterator().next();
    return new Result(Bodies.search(() -> player.search(Options.parse(options), sequence)));
  }

  /** Returns the component. Races inside it are then found between different ticks too. */
  <T> T underTest(T component);

  /** Sets the virtual length of a tick, which is one second unless it is set. */
  Ticks tickTime(Duration length);

  /** Begins the next tick. The first is tick 1. */
  Ticks tick();

  /** Gives the thread of that name something to do in the current tick, or once it is free. */
  Ticks thread(String name, Body body);

  /** Gives a thread of its own something to do in the current tick. */
  Ticks thread(Body body);

  /** The thread of that name, for instance to interrupt it. */
  Thread thread(String name);

  /** Sets what to do when the threads have finished or been given up. */
  Ticks afterwards(Body body);

  /** The tick that it is now; 0 before the first. */
  int time();
}
