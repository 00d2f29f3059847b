package dev.serialize.internal.search;

import java.util.ArrayList;
import java.util.List;

/** What one thread did between two decisions. */
final class Step {
  Move move;

  /** The thread's id in its run, plus one so that the clock has one too. */
  int thread;

  List<Touch> touches = new ArrayList<>(2);

  /** The threads that could have stepped instead, by lineage. */
  long[] rivals = {};

  /** The other ways in which the choices within it could have gone. */
  List<Move> alternatives = new ArrayList<>(0);

  /** The thread that any other would have preempted, by lineage, if there was one. */
  long running;

  boolean hasRunning;

  /** Whether it conflicts with every step, as the end of the JVM does. */
  boolean global;

  /** Whether it was taken only because nothing else could be. */
  boolean forced;

  boolean isTick;

  /** Whether a timer could have fired instead. */
  boolean clockWasReady;

  boolean setsTimer;
  boolean cancelsTimer;

  /** Whether its thread had changed something by the end of it, since it last spun in vain. */
  boolean productive;

  /** The index of the step that ended its thread's busy wait, or -1. */
  int after = -1;

  /** Numbers the run that it is from. Set by the search. */
  transient long run;

  transient int index;

  Step(Move move) {
    this.move = move;
  }

  /** A step of which nothing is known but its thread. */
  static Step unknown(Move move) {
    Step step = new Step(move);
    step.global = true;
    return step;
  }

  /** This step, to be made under other circumstances. */
  Step with(Move other) {
    Step step = new Step(other);
    step.thread = thread;
    step.touches.addAll(touches);
    step.global = global && !forced;
    step.after = after;
    step.run = run;
    step.index = -1;
    return step;
  }

  boolean dependsOn(Step earlier) {
    boolean sameRun = run == earlier.run;
    if (global
        || earlier.global
        || move.thread() == earlier.move.thread()
        || sameRun && after >= 0 && after == earlier.index) {
      return true;
    }
    for (int i = 0; i < touches.size(); i++) {
      for (int j = 0; j < earlier.touches.size(); j++) {
        if (touches.get(i).conflictsWith(earlier.touches.get(j), sameRun)) {
          return true;
        }
      }
    }
    return false;
  }
}
