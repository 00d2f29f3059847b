package dev.serialize.internal.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.serialize.internal.analysis.RaceDetector;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.SampleSites;
import dev.serialize.internal.runtime.Policy.Treatment;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which operations are switch points, events or nothing. */
class PolicyTest {
  private static final Effect PLAIN = Effect.plain(true);
  private static final Effect LOCKS = Effect.synchronizing(Effect.Range.OPERANDS, true);

  private final CodeSite site = SampleSites.ofProgram();

  private static Run run(Rules.Mode mode, boolean plainPoints, int threads, Listener... listeners) {
    Rules rules = new Rules(mode, plainPoints, 0, false, 0, Long.MAX_VALUE);
    Run run =
        new Run(new Plan(1, 4, rules, new RoundRobin(), List.of(listeners), false), 0, null, null);
    Task main = run.scheduler.begin(new Shadow(new Thread("main")));
    run.running = new ProgramThread(run, main, null);
    for (int i = 1; i < threads; i++) {
      run.scheduler.threads.start(main, new Shadow(new Thread("other")), false, Site.NONE);
    }
    return run;
  }

  private List<Integer> pointsAmong(int accesses, Policy policy) {
    return IntStream.rangeClosed(1, accesses)
        .filter(unused -> policy.ofPlainAccess(site) == Treatment.POINT)
        .boxed()
        .toList();
  }

  @Test
  void aCallThatSynchronizesIsASwitchPointUnderEitherKindOfPoints() {
    assertEquals(Treatment.POINT, run(Rules.Mode.EXACT, false, 2).policy.ofOpaqueCall(site, LOCKS));
    assertEquals(Treatment.POINT, run(Rules.Mode.EXACT, true, 2).policy.ofOpaqueCall(site, LOCKS));
  }

  @Test
  void anyOtherCallIsLikeAPlainAccess() {
    assertEquals(
        Treatment.NOTHING, run(Rules.Mode.EXACT, false, 2).policy.ofOpaqueCall(site, PLAIN));
    assertEquals(Treatment.POINT, run(Rules.Mode.EXACT, true, 2).policy.ofOpaqueCall(site, PLAIN));
  }

  @Test
  void callsCostNothingBeforeTheSecondThread() {
    Run run = run(Rules.Mode.EXACT, true, 1, new RaceDetector(RaceDetector.Use.WARN));
    assertEquals(Treatment.NOTHING, run.policy.ofOpaqueCall(site, LOCKS));
  }

  @Test
  void aCallInAClassInitializerIsStillAnOrder() {
    Run run = run(Rules.Mode.EXACT, true, 2, new RaceDetector(RaceDetector.Use.WARN));
    run.running.task.atomic++;
    assertEquals(Treatment.EVENT, run.policy.ofOpaqueCall(site, LOCKS));
  }

  @Test
  void samplingThinsOutABusySiteAndAnExactRunDoesNot() {
    assertEquals(256 + 2 * 64, pointsAmong(1024, run(Rules.Mode.SAMPLE, true, 2).policy).size());
    assertEquals(1024, pointsAmong(1024, run(Rules.Mode.EXACT, true, 2).policy).size());
  }

  @Test
  void aListenerAddsEventsAndMovesNoSwitchPoint() {
    Listener detector = new RaceDetector(RaceDetector.Use.WARN);
    assertEquals(
        pointsAmong(5000, run(Rules.Mode.SAMPLE, true, 2).policy),
        pointsAmong(5000, run(Rules.Mode.SAMPLE, true, 2, detector).policy));
    assertEquals(Treatment.NOTHING, run(Rules.Mode.SAMPLE, false, 2).policy.ofPlainAccess(site));
    assertEquals(
        Treatment.EVENT, run(Rules.Mode.SAMPLE, false, 2, detector).policy.ofPlainAccess(site));
  }
}
