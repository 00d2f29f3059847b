package dev.serialize.api;

import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.session.Subject;

/**
 * Runs a piece of code under many schedules, in this JVM.
 *
 * <pre>{@code
 * Serialize.with("runs=5000").run(() -> { ... }).assertPassed();
 * }</pre>
 *
 * <p>Each run has fresh static state and its own copy of whatever the code captures, so the caller
 * sees none of its effects. What a run prints to standard output is its outcome.
 */
public final class Serialize {
  private final Options options;

  private Serialize(Options options) {
    this.options = options;
  }

  /**
   * Sets options, written as for the agent: {@code "seed=1,runs=5000"}. System properties {@code
   * serialize.*} override them.
   *
   * @throws IllegalArgumentException if an option is unknown or has a bad value
   */
  public static Serialize with(String options) {
    return new Serialize(Bodies.refusingMisuse(() -> Options.parse(options)));
  }

  /**
   * Runs the code with the default options, and throws an {@link AssertionError} unless it passes.
   */
  public static void check(Body body) {
    with("").run(body).assertPassed();
  }

  /**
   * Runs the code and returns what came of it.
   *
   * @throws IllegalStateException if the agent cannot attach to this JVM
   * @throws IllegalArgumentException if the options, or a file that they name, cannot be used
   */
  public Result run(Body body) {
    return new Result(Bodies.search(() -> search(body)));
  }

  private SearchResult search(Body body) {
    Copy<Body> copy = new Copy<>(body);
    Subject.Test subject = loader -> () -> copy.in(loader).run();
    ClassLoader home = body.getClass().getClassLoader();
    return new Searches(options.withDefault(Option.OUTCOMES, true))
        .conduct(home, subject, Bodies.nameFor(body), () -> false, line -> {}, Bodies::replayLines);
  }
}
