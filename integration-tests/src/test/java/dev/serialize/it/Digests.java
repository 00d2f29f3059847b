package dev.serialize.it;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.strategy.Portfolio;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/**
 * A main class that runs programs under a few seeds each, and prints a line for each run with a
 * hash of every step and of the output. Arguments: options, "up" or "down" for the order of the
 * seeds, their number, and then a class and its own options for each program.
 */
final class Digests {
  private Digests() {}

  /** A listener would keep the run from restoring its initializers. */
  private static final class Steps implements Strategy {
    final Strategy strategy;
    Scheduler scheduler;
    long hash;

    Steps(Strategy strategy) {
      this.strategy = strategy;
    }

    @Override
    public void begin(Scheduler started) {
      scheduler = started;
      strategy.begin(started);
    }

    @Override
    public Task pick(Candidates candidates, Task last) {
      Task task = strategy.pick(candidates, last);
      hash =
          31 * hash
              + Objects.hash(
                  task.id,
                  task.op.label(),
                  task.site.toString(),
                  task.programSite.toString(),
                  scheduler.clock.now());
      return task;
    }

    @Override
    public Choice.Option choose(Choice choice) {
      return strategy.choose(choice);
    }
  }

  public static void main(String[] arguments) {
    Attachment.ensure();
    int count = Integer.parseInt(arguments[2]);
    List<Long> seeds =
        LongStream.rangeClosed(1, count)
            .map(seed -> arguments[1].equals("up") ? seed : count + 1 - seed)
            .boxed()
            .toList();
    for (int i = 3; i < arguments.length; i += 2) {
      String name = arguments[i];
      Settings settings = new Settings(Options.parse(arguments[0] + "," + arguments[i + 1]));
      Embedded.withHarness(
              settings,
              Digests.class.getClassLoader(),
              main(name),
              harness ->
                  seeds.stream()
                      .map(seed -> name + " " + seed + " " + digest(harness, seed))
                      .toList(),
              finding -> List.of(finding.text))
          .forEach(System.out::println);
    }
  }

  private static Subject main(String name) {
    return loader -> {
      try {
        MethodHandle main =
            MethodHandles.publicLookup()
                .unreflect(Class.forName(name, false, loader).getMethod("main", String[].class));
        return () -> {
          main.invokeExact(new String[0]);
        };
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException(name, e);
      }
    };
  }

  private static String digest(Harness harness, long seed) {
    RunResult result =
        harness.run(
            () ->
                Plans.of(
                    harness.settings,
                    seed,
                    Rules.Mode.SAMPLE,
                    new Steps(Portfolio.create("auto", seed)),
                    false));
    String verdict =
        result.ending().kind() == null
            ? result.ending().verdict().label()
            : result.ending().kind().label();
    return verdict
        + " "
        + (result.run().scheduler.outside.influence() == null
            ? ((Steps) result.plan().strategy()).hash
            : 0)
        + " "
        + harness.output().hashCode()
        + " "
        + result.ending().message();
  }
}
