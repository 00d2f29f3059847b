package dev.serialize.it.differential;

import java.util.List;
import java.util.function.Consumer;

/**
 * One thread's next step in one world. The rules name each way in which it may go; if they name
 * none, the thread is blocked.
 *
 * @param results gets the worlds that may follow
 */
record Turn(Program program, World world, int thread, List<World> results) {
  static final String INTERRUPTED = "InterruptedException";

  /** Allows the step to be taken with this effect. */
  void may(Consumer<World> effect) {
    World next = new World(world);
    next.pop(thread);
    effect.accept(next);
    results.add(next);
  }

  /** Allows the step to be taken with this observation and effect. */
  void maySee(Object observed, Consumer<World> effect) {
    may(effect.andThen(next -> next.see(thread, observed)));
  }

  void maySee(Object observed) {
    maySee(observed, next -> {});
  }

  /** Allows the step to throw an {@code InterruptedException}, if the thread is interrupted. */
  void mayBeInterrupted() {
    if (isInterrupted()) {
      maySee(INTERRUPTED, next -> next.interrupted[thread] = false);
    }
  }

  boolean isInterrupted() {
    return world.interrupted[thread];
  }

  boolean isVirtual(int other) {
    return other < program.workers().size() && program.workers().get(other).virtual();
  }

  boolean canLock(int monitor) {
    return world.owner[monitor] == World.NOBODY || world.owner[monitor] == thread;
  }
}
