package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.rewrite.ChangedClasses;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.Plans;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** Leaves out the tests that run no changed class, if the property {@code since} is set. */
final class Changes {
  /** Some code runs only in some orders, so a test with threads gets this many, if it is quick. */
  private static final int ORDERS = 50;

  private static final long NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private Changes() {}

  /** Null if the test is to be searched. So it is in doubt: if none of these runs has passed. */
  static @Nullable Judgement leaveOut(TestCase test, Limit end) {
    if (Suite.OPTIONS.since().isEmpty()) {
      return null;
    }
    if (!Suite.OPTIONS.changedSources().isEmpty()) {
      Progress.note("running", test, () -> " to see whether it runs a changed class");
      WatchedTest watched = new WatchedTest(test.subject());
      // A class whose initializer is restored would run no code.
      Searches searches =
          new Searches(TestSelection.options(test.scopes()))
              .with(Option.INITIALIZERS, "repeat")
              .endingAt(end);
      ClassLoader loader = test.type().getClassLoader();
      if (!searches.experiment(loader, watched, runs -> isAloof(runs, watched)).orElse(false)) {
        return null;
      }
    }
    Judgement skipped =
        Judgement.skipped(
            test,
            new TestAbortedException(
                "it runs no class that has changed since " + Suite.OPTIONS.since()));
    skipped.result().unchanged = true;
    return skipped;
  }

  private static boolean isAloof(Harness harness, WatchedTest watched) {
    harness.excuseStrandedThreads();
    ChangedClasses.haveRun();
    boolean hasPassed = harness.run(() -> Plans.calm(harness.settings)).passed();
    Limit more = Limit.of(watched.hasThreads() ? ORDERS : 0, NANOS);
    for (long done = 0; !ChangedClasses.haveRun(); done++) {
      if (!more.allows(done)) {
        return hasPassed;
      }
      long seed = done + 1;
      hasPassed |= harness.run(() -> Plans.sample(harness.settings, seed, false)).passed();
    }
    return false;
  }
}
