package dev.serialize.internal.search;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;

/**
 * One step of a schedule, as a search names it from run to run.
 *
 * @param thread the lineage of the thread that steps
 * @param choices how the choices within the step go, each by {@link #keyOf}; any further ones are
 *     open
 * @param check a hash of the operation that the thread is expected at; 0 if that is unknown
 */
public record Move(long thread, List<Long> choices, long check) {
  /** Stands for the main thread, whose lineage is 0: a state file has that for an open choice. */
  private static final long MAIN = 3;

  /** Any step of the thread. */
  public static Move of(long thread) {
    return new Move(thread, List.of(), 0);
  }

  static long checkOf(Task task) {
    return Rng.mix(task.site.key, task.op.label().hashCode()) | 1;
  }

  static long keyOf(Choice.Option option) {
    return option.lineage() == 0 ? MAIN : option.lineage();
  }

  /**
   * The option for the step's choice of that index. If it is open: the main thread, or the default.
   */
  Choice.Option answer(Choice choice, int index) {
    long key = index < choices.size() ? choices.get(index) : MAIN;
    return choice.withLineage(key == MAIN ? 0 : key);
  }

  /** This move, with its next open choice made. */
  Move then(Choice.Option option) {
    List<Long> more = new ArrayList<>(choices);
    more.add(keyOf(option));
    return new Move(thread, more, check);
  }

  /** Whether some step is both. */
  boolean covers(Move other) {
    if (thread != other.thread) {
      return false;
    }
    int common = Math.min(choices.size(), other.choices.size());
    return common == 0 || choices.subList(0, common).equals(other.choices.subList(0, common));
  }
}
