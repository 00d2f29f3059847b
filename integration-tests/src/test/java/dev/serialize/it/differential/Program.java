package dev.serialize.it.differential;

import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.Statement.Call;
import dev.serialize.it.differential.Statement.Locked;
import dev.serialize.it.differential.Statement.Timeout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A generated program. Its main thread starts the workers in order, and then joins them. */
public record Program(long seed, Theme theme, List<Worker> workers, List<Declaration> types) {
  /** What a program is mostly about. Statements of one theme are the likeliest to interact. */
  public enum Theme {
    MONITORS,
    INTERRUPTS,
    JOINS,
    PARKING,
    CLOCK,
    STATES,
    INITIALIZERS,
    LOCKS,
    SYNCHRONIZERS,
    EXECUTORS,
    COLLECTIONS,
    MIXED,
    /** Accesses in every mode. It takes every other seed of {@link #MIXED}. */
    MEMORY
  }

  record Worker(boolean virtual, List<Statement> body) {}

  /**
   * A class or interface.
   *
   * @param parents its superclass, if it has one, and then its interfaces; all are earlier types
   * @param initializer empty if it has no static initializer
   */
  record Declaration(Kind kind, List<Integer> parents, List<Statement> initializer) {
    enum Kind {
      CLASS,
      INTERFACE,
      INTERFACE_WITH_DEFAULT
    }
  }

  /** The program of a seed. Before JDK 21 it is the same but for having no virtual threads. */
  public static Program of(long seed, int release) {
    return new ProgramGenerator(seed, release >= 21).generate();
  }

  public String name() {
    return "Program" + seed;
  }

  public String source() {
    return new JavaSource(this).write();
  }

  Stream<Statement> statements() {
    return Stream.concat(
            workers.stream().map(Worker::body), types.stream().map(Declaration::initializer))
        .flatMap(List::stream)
        .flatMap(Statement::flatten);
  }

  boolean usesLibrary() {
    return statements().anyMatch(each -> each instanceof Call || each instanceof Locked);
  }

  boolean has(Action... actions) {
    return statements()
        .anyMatch(each -> each instanceof Act act && Arrays.asList(actions).contains(act.action()));
  }

  /** Whether a delay of a millisecond can matter. */
  boolean isTimed() {
    return has(Action.READ_CLOCK)
        || statements()
            .anyMatch(
                each ->
                    each instanceof Act act && act.timeout() == Timeout.SHORT
                        || each instanceof Call call && call.code().contains("MILLISECONDS"));
  }
}
