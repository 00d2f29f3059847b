package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Why a thread never gets its lock. */
final class LockCauses {
  private static final int MAX_HINTS = 4;

  private final RunHistory history;
  private final Diagnosis diagnosis;
  private final List<String> hints = new ArrayList<>();
  private final List<Event> evidence = new ArrayList<>();

  LockCauses(RunHistory history) {
    this.history = history;
    diagnosis = new Diagnosis(history.tasks);
  }

  Cause find() {
    Set<Task> chain = new LinkedHashSet<>();
    Task end = history.ending.culprits().get(0);
    if (end.isStarved()) {
      return cause(
          "virtual threads run out of carriers",
          "FF-T2",
          "A virtual thread keeps its carrier while it blocks in a class initializer or waits for one, and before JDK 24 also in a synchronized block. There are as many carriers as processors (the option cpus). Block outside those places, or use a platform thread for the work that the others wait for.");
    }
    Task last = end;
    while (end != null && Diagnosis.waitsForLock(end) && chain.add(end)) {
      last = end;
      end = diagnosis.holder(end);
    }
    chain.stream().limit(MAX_HINTS).forEach(this::noteTaking);
    if (end == null) {
      return cause("a lock is never granted", "FF-T2", "");
    }
    if (end.hasEnded()) {
      return cause(
          "a lock is never released",
          "FF-T4",
          history.names.quoted(end) + " ended without unlocking it. Unlock in a finally block.");
    }
    if (!chain.contains(end)) {
      boolean signal = end.op == Op.WAKE || end.op == Op.PARK;
      return cause(
          signal ? "nested monitor lockout" : "a lock is held while waiting",
          "FF-T4",
          history.names.quoted(end)
              + " keeps that lock while it "
              + Text.plain(diagnosis.describe(end, history.names::of))
              + ". Release the lock before waiting.");
    }
    if (chain.stream().anyMatch(task -> task.op == Op.INIT)) {
      return cause("a cycle through a class initializer", "FF-T2", "");
    }
    return end == last
        ? cause(
            "a thread waits for a lock that it holds itself",
            "FF-T2",
            (isUpgrade(end) ? "A thread that has the read lock cannot get the write lock. " : "")
                + "Release it first.")
        : cause("lock-order cycle", "FF-T2", "Take these locks in the same order in every thread.");
  }

  private static boolean isUpgrade(Task waiter) {
    return waiter.target != null && waiter.target.typeName().equals("ReentrantReadWriteLock");
  }

  private void noteTaking(Task waiter) {
    Task holder = diagnosis.holder(waiter);
    int index =
        history.last(
            event ->
                event.task == holder
                    && event.target == waiter.target
                    && (event.did(Op.ENTER) || event.did(Op.LOCK)));
    if (holder == null || index < 0) {
      return;
    }
    Event took = history.events.get(index);
    evidence.add(took);
    String hint =
        history.names.quoted(holder)
            + " took "
            + history.narrator.target(took)
            + Narrator.at(took.place);
    Event stop = history.events.get(history.last(event -> event.task == holder));
    if (Diagnosis.waitsForLock(holder) && stop.kind != Event.Phase.DID) {
      evidence.add(stop);
      hint +=
          ", then asked for "
              + history.names.of(requireNonNull(holder.target))
              + Narrator.at(stop.place);
    }
    hints.add(hint + ".");
  }

  private Cause cause(String name, String code, String advice) {
    if (!advice.isEmpty()) {
      hints.add(advice);
    }
    return new Cause(name, code, hints, evidence);
  }
}
