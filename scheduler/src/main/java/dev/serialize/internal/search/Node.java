package dev.serialize.internal.search;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A state on the path of the latest run, with what has been and will be tried from it. */
final class Node {
  /** A sequence of steps to try, which shares its beginning with others. */
  static final class Branch {
    final Step step;
    final List<Branch> next = new ArrayList<>(1);

    Branch(Step step) {
      this.step = step;
    }
  }

  /** The step that the latest run took from here. */
  Step taken;

  /** The sleep set: steps from here all of whose consequences have been tried. */
  final List<Step> asleep = new ArrayList<>(0);

  /** The wakeup tree. */
  final List<Branch> pending = new ArrayList<>(0);

  /** Preemptions on the way here. */
  int preemptions;

  Node(Step taken) {
    this.taken = taken;
  }

  boolean sleeps(Move move) {
    for (Step step : asleep) {
      if (step.move.covers(move)) {
        return true;
      }
    }
    return false;
  }

  /** Adds a single step, unless it has been tried or will be. */
  void offer(Move move) {
    if (!sleeps(move) && pending.stream().noneMatch(branch -> branch.step.move.covers(move))) {
      pending.add(new Branch(Step.unknown(move)));
    }
  }

  /** Adds a sequence, unless one that has been tried or will be can be extended to its equal. */
  void insert(List<Step> sequence) {
    for (Step step : asleep) {
      if (canLead(step, sequence)) {
        return;
      }
    }
    List<Step> rest = new ArrayList<>(sequence);
    List<Branch> branches = pending;
    for (Branch match = leader(branches, rest); match != null; match = leader(branches, rest)) {
      int index = indexOf(match.step, rest);
      if (index >= 0) {
        rest.remove(index);
      }
      if (match.next.isEmpty() || rest.isEmpty()) {
        return;
      }
      branches = match.next;
    }
    for (Step step : rest) {
      Branch branch = new Branch(step);
      branches.add(branch);
      branches = branch.next;
    }
  }

  private static @Nullable Branch leader(List<Branch> branches, List<Step> sequence) {
    for (Branch branch : branches) {
      if (canLead(branch.step, sequence)) {
        return branch;
      }
    }
    return null;
  }

  /** Whether the step is a weak initial of the sequence: putting it first changes no order. */
  private static boolean canLead(Step step, List<Step> sequence) {
    int index = indexOf(step, sequence);
    Step own = index < 0 ? step : sequence.get(index);
    if (!own.move.covers(step.move)) {
      return false;
    }
    for (int i = 0, end = index < 0 ? sequence.size() : index; i < end; i++) {
      if (own.dependsOn(sequence.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static int indexOf(Step step, List<Step> sequence) {
    for (int i = 0; i < sequence.size(); i++) {
      if (sequence.get(i).move.thread() == step.move.thread()) {
        return i;
      }
    }
    return -1;
  }
}
