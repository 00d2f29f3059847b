package dev.serialize.internal.search;

import dev.serialize.internal.model.Gaps;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a search needs to know of one run. */
public final class Execution {
  List<Step> steps = new ArrayList<>();

  /** The next steps of threads that were still blocked on a lock at the end. */
  List<Step> blocked = new ArrayList<>();

  /** How many of the prefix's moves were made. */
  int followed;

  int threads;
  int places;

  /** The clock's lineage, and its touch. */
  @Nullable Step tick;

  /** Whether it ended with threads that could have gone on. */
  boolean cut;

  /** Whether the program looked at who waits for a lock, which guards hide. */
  boolean seesQueues;

  /** Whether it could tell just when a thread began, ended or notified. */
  boolean seesLives;

  /** Why the steps do not show all that could have happened. */
  Gaps gaps = new Gaps();

  /** Whether it had no verdict, so that nothing can be learnt from it. */
  boolean spoilt;
}
