package dev.serialize.internal.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.strategy.RoundRobin;
import dev.serialize.internal.toy.ToyRun;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the effect of an opaque call means for races, and for the gaps of a search. */
class EffectsTest {
  private static final Effect READS = Effect.synchronizing(Effect.Range.OPERANDS, false);
  private static final Effect WRITES = Effect.synchronizing(Effect.Range.OPERANDS, true);
  private static final Effect ON_JVM = Effect.synchronizing(Effect.Range.JVM, true);

  private final RaceDetector detector = new RaceDetector(RaceDetector.Use.WARN);
  private final Scheduler scheduler =
      new Scheduler(
          ToyRun.rules(Rules.Mode.SEARCH, false),
          new RoundRobin(),
          (from, to) -> {},
          List.of(detector));
  private final Task main = scheduler.begin(new Shadow(new Thread("main")));
  private final Task other =
      scheduler.threads.start(main, new Shadow(new Thread("other")), false, Site.NONE);
  private final Shadow data = new Shadow(new int[2]);
  private final Shadow service = new Shadow(new Object());

  private static Site site(Effect effect) {
    Site site = new Site("App", "App.java", 1, "work", 1, true);
    site.effect = effect;
    return site;
  }

  private void emit(Task task, Op op, Shadow target, Effect effect) {
    long place = op == Op.READ || op == Op.WRITE ? 16 : Shadow.WHOLE;
    scheduler.emit(task, op, target, place, site(effect));
  }

  /** Main writes and then makes a call. The other thread makes a call and then reads. */
  private boolean racesAcross(Effect first, Shadow secondTarget, Effect second) {
    emit(main, Op.WRITE, data, Effect.NONE);
    emit(main, Op.OPAQUE, service, first);
    emit(other, Op.OPAQUE, secondTarget, second);
    emit(other, Op.READ, data, Effect.NONE);
    Tally tally = new Tally();
    detector.addWarnings(tally);
    return tally.hasRace();
  }

  @Test
  void callsThatSynchronizeOnOneObjectAreAnOrder() {
    assertFalse(racesAcross(WRITES, service, READS));
  }

  @Test
  void aCallThatOnlyReadsReleasesNothing() {
    assertTrue(racesAcross(READS, service, READS));
  }

  @Test
  void callsOnTwoObjectsAreNoOrder() {
    assertTrue(racesAcross(WRITES, new Shadow(new Object()), READS));
  }

  @Test
  void plainCallsAreNoOrder() {
    assertTrue(racesAcross(Effect.plain(true), service, Effect.plain(false)));
  }

  @Test
  void callsThatReachTheJvmAreAnOrderWhateverTheirObjects() {
    assertFalse(racesAcross(ON_JVM, new Shadow(new Object()), ON_JVM));
  }

  @Test
  void aPlainCallOnAnArrayThatAnotherThreadWritesMayBeARace() {
    emit(main, Op.WRITE, data, Effect.NONE);
    emit(other, Op.UNSEEN_READ, data, Effect.plain(false));
    assertEquals(List.of(Gap.POSSIBLE_RACE), scheduler.gaps.kinds());
  }

  @Test
  void twoCallsThatChangeOneServiceAreAssumedToBeAtomic() {
    emit(main, Op.UNSEEN_WRITE, service, ON_JVM);
    emit(other, Op.UNSEEN_WRITE, service, ON_JVM);
    assertEquals(List.of(Gap.OPAQUE_CALLS), scheduler.gaps.kinds());
  }

  @Test
  void callsThatOnlyReadLeaveNoGap() {
    emit(main, Op.UNSEEN_READ, data, Effect.plain(false));
    emit(other, Op.UNSEEN_READ, data, Effect.plain(false));
    assertEquals(List.of(), scheduler.gaps.kinds());
  }

  @Test
  void callsWithAnOrderBetweenThemLeaveNoGap() {
    emit(main, Op.UNSEEN_WRITE, data, Effect.plain(true));
    emit(main, Op.EXIT, service, Effect.NONE);
    emit(other, Op.ENTER, service, Effect.NONE);
    emit(other, Op.UNSEEN_WRITE, data, Effect.plain(true));
    assertEquals(List.of(), scheduler.gaps.kinds());
  }
}
