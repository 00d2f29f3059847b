package dev.serialize.internal.junit;

import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.suite.TestResult;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** One execution of a test as it would be without Serialize: its own classes, and real threads. */
final class Uncontrolled extends ThreadGroup {
  /** For so long after the test its threads may still throw, as they may in a run. */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(1250);

  private final List<String> allowed;

  /** Whether the test has ended in time. */
  volatile boolean hasEnded;

  /** What the test threw. */
  volatile @Nullable Throwable thrown;

  /** What ended one of its other threads, which its framework does not notice. */
  volatile @Nullable Throwable uncaught;

  /** Takes the patterns of the option {@code allow-uncaught}. */
  Uncontrolled(List<String> allowed) {
    super("main");
    this.allowed = allowed;
  }

  /** For a test that calls Serialize itself, and so is executed on this thread. */
  static Judgement judge(TestCase test) {
    TestResult result = Judgement.resultOf(test, Verdict.PASS.label());
    result.runs = 1;
    result.threads = true;
    result.warnings.add("it makes a search of its own, so it was executed once, as it is");
    try {
      new EngineTest(test, test.id, List.of()).in(test.type().getClassLoader()).run();
      return new Judgement(result, null);
    } catch (TestAbortedException abort) {
      return Judgement.skipped(test, abort);
    } catch (Throwable failure) {
      result.verdict = Verdict.FAIL.label();
      result.text = failure.toString();
      result.message = result.text.lines().findFirst().orElse("");
      return new Judgement(result, failure);
    }
  }

  /** Waits for the test until the time is up, and then leaves it to itself. */
  Uncontrolled run(TestCase test, Limit time) {
    ClassLoader loader = test.type().getClassLoader();
    Runnable body =
        () -> {
          try {
            new EngineTest(test, test.id, List.of()).in(loader).run();
          } catch (Throwable e) {
            thrown = e;
          }
          hasEnded = true;
        };
    Thread main = new Thread(this, body, "main");
    main.setDaemon(true);
    main.setContextClassLoader(loader);
    main.start();
    await(main, time);
    return this;
  }

  /** Gives the threads that the test has left behind their time. */
  void awaitOthers(Limit time) {
    Limit grace = Limit.ofTime(Math.min(GRACE_NANOS, time.nanosLeft()));
    Thread[] others = new Thread[activeCount() + 1];
    for (int i = enumerate(others) - 1; i >= 0 && uncaught == null; i--) {
      await(others[i], grace);
    }
  }

  private static void await(Thread thread, Limit time) {
    try {
      TimeUnit.NANOSECONDS.timedJoin(thread, time.nanosLeft());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void uncaughtException(Thread thread, Throwable exception) {
    if (uncaught == null && !Scope.matchesClassOf(exception, allowed)) {
      uncaught = exception;
    }
    super.uncaughtException(thread, exception);
  }
}
