package dev.serialize.it.differential;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One state of the {@link Reference}. It is changed only between its copying and its first use. */
final class World {
  static final int NOBODY = -1;

  enum Life {
    NEW,
    ALIVE,
    ENDED
  }

  enum Permit {
    ABSENT,
    PRESENT,
    /** Where the Javadoc leaves it open whether the next park blocks. */
    EITHER
  }

  /** The four states of a class in JLS 12.4.2. */
  enum Stage {
    UNINITIALIZED,
    IN_PROGRESS,
    INITIALIZED,
    ERRONEOUS
  }

  /** A stack of steps that worlds share. It ends in null. */
  private record Todo(Step step, Todo rest, int hash) {
    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Todo todo
          && hash == todo.hash
          && Objects.equals(step, todo.step)
          && Objects.equals(rest, todo.rest);
    }
  }

  // By thread. The main thread is the last.
  final Life[] life;
  final boolean[] interrupted;
  final Permit[] permit;
  private final Todo[] todo;

  // By monitor.
  final int[] owner;
  final int[] holds;

  // By class.
  final Stage[] stage;
  final int[] initializer;
  final int[] value;

  final boolean[] flags;
  int counter;

  /** Whether the deadline that the program reads the clock against has passed. */
  boolean late;

  /** The entries of each thread, and then of each class, as lines. */
  private final String[] logs;

  World(int threads, int monitors, int types) {
    life = filled(new Life[threads], Life.NEW);
    interrupted = new boolean[threads];
    permit = filled(new Permit[threads], Permit.ABSENT);
    todo = new Todo[threads];
    owner = IntStream.generate(() -> NOBODY).limit(monitors).toArray();
    holds = new int[monitors];
    stage = filled(new Stage[types], Stage.UNINITIALIZED);
    initializer = IntStream.generate(() -> NOBODY).limit(types).toArray();
    value = new int[types];
    flags = new boolean[Statement.FLAGS];
    logs = filled(new String[threads + types], "");
  }

  World(World other) {
    life = other.life.clone();
    interrupted = other.interrupted.clone();
    permit = other.permit.clone();
    todo = other.todo.clone();
    owner = other.owner.clone();
    holds = other.holds.clone();
    stage = other.stage.clone();
    initializer = other.initializer.clone();
    value = other.value.clone();
    flags = other.flags.clone();
    counter = other.counter;
    late = other.late;
    logs = other.logs.clone();
  }

  private static <T> T[] filled(T[] array, T element) {
    Arrays.fill(array, element);
    return array;
  }

  int threads() {
    return life.length;
  }

  /** The thread's next step, or null. */
  Step next(int thread) {
    return todo[thread] == null ? null : todo[thread].step;
  }

  Stream<Step> steps(int thread) {
    return Stream.iterate(todo[thread], Objects::nonNull, Todo::rest).map(Todo::step);
  }

  void pop(int thread) {
    todo[thread] = todo[thread].rest;
  }

  /** Puts steps before all that the thread has yet to do. */
  void push(int thread, List<? extends Step> steps) {
    for (int i = steps.size() - 1; i >= 0; i--) {
      push(thread, steps.get(i));
    }
  }

  void push(int thread, Step step) {
    todo[thread] = new Todo(step, todo[thread], Objects.hash(step, todo[thread]));
  }

  /** Adds to the log of the innermost class that the thread initializes, or else to its own. */
  void see(int thread, Object observed) {
    int type = InitializationRules.innermost(this, thread);
    String name =
        type != NOBODY
            ? Outcome.typeLog(type)
            : thread == threads() - 1 ? Outcome.MAIN : Outcome.threadLog(thread);
    logs[type != NOBODY ? threads() + type : thread] += name + " " + observed + "\n";
  }

  String outcome() {
    return Outcome.of(Arrays.stream(logs).flatMap(String::lines));
  }

  private Object[] parts() {
    return new Object[] {
      todo,
      logs,
      life,
      interrupted,
      permit,
      owner,
      holds,
      stage,
      initializer,
      value,
      flags,
      counter,
      late
    };
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof World world && Arrays.deepEquals(parts(), world.parts());
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(parts());
  }
}
