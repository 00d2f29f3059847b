package dev.serialize.internal.session;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.runtime.Run;
import org.jspecify.annotations.Nullable;

/** A run that has ended, with the plan that it followed and the verdict that counts. */
public record RunResult(Plan plan, Run run, Ending ending) {
  /** Whether the time limit has ended it, so that it shows nothing. */
  public boolean wasCut() {
    return endsLike(Deadline.TIME_UP);
  }

  /** For a run that was cut: a further sentence on its threads, or the empty string. */
  String lingering() {
    return ending.message().substring(Deadline.TIME_UP.message().length());
  }

  public boolean passed() {
    return ending.verdict() == Verdict.PASS;
  }

  /** The plan's listener of that class, or null. */
  public <T extends Listener> @Nullable T listener(Class<T> type) {
    for (Listener listener : plan.listeners()) {
      if (type.isInstance(listener)) {
        return type.cast(listener);
      }
    }
    return null;
  }

  public boolean endsLike(Ending other) {
    return ending.signature().equals(other.signature());
  }
}
