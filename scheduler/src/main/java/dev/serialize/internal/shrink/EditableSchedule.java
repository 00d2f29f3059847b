package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A schedule in a form that survives editing. Threads go by lineage, and a turn ends at a point in
 * its thread's own life, so when one turn is cut out the thread catches up in its next.
 *
 * @param answers the lineages of the options that the choices within steps take
 */
record EditableSchedule(List<Turn> turns, Map<Nth, Long> answers) {
  static final EditableSchedule EMPTY = new EditableSchedule(List.of(), Map.of());

  /** The nth choice of a kind that a thread comes to. */
  record Nth(long thread, Choice.Topic kind, int count) {}

  /** An operation at a site, in one thread. */
  record Point(long thread, Op op, long site) {
    static Point of(Task task) {
      return new Point(task.lineage, task.op, task.site.key);
    }
  }

  /**
   * One thread runs until its nth arrival at a point; or, without a point, the clock jumps.
   *
   * @param arrival 0 if the turn goes by its steps alone
   * @param steps how many steps the thread had taken by then
   * @param cut whether it must stop there even if it could go on
   */
  record Turn(@Nullable Point end, int arrival, int steps, boolean cut) {
    static final Turn TICK = new Turn(null, 0, 0, false);

    /** A turn that ends when the thread has taken so many steps in all, wherever it then is. */
    static Turn until(long thread, int steps) {
      return new Turn(new Point(thread, Op.END, 0), 0, steps, true);
    }

    Turn uncut() {
      return new Turn(end, arrival, steps, false);
    }
  }

  /** Whether any of the turns from one index up to another ends while its thread could go on. */
  boolean isCut(int from, int to) {
    return turns.subList(from, to).stream().anyMatch(Turn::cut);
  }

  /** Without the turns from one index up to another. */
  EditableSchedule without(int from, int to) {
    List<Turn> fewer = new ArrayList<>(turns);
    fewer.subList(from, to).clear();
    return new EditableSchedule(fewer, answers);
  }

  /** With the threads of those turns left to run for as long as they can. */
  EditableSchedule uncut(int from, int to) {
    List<Turn> longer = new ArrayList<>(turns);
    longer.subList(from, to).replaceAll(Turn::uncut);
    return new EditableSchedule(longer, answers);
  }

  EditableSchedule withoutThread(long thread) {
    List<Turn> fewer = new ArrayList<>(turns);
    fewer.removeIf(turn -> turn.end != null && turn.end.thread == thread);
    return new EditableSchedule(fewer, answers);
  }

  /** With the default at one choice. */
  EditableSchedule without(Nth choice) {
    Map<Nth, Long> fewer = new LinkedHashMap<>(answers);
    fewer.remove(choice);
    return new EditableSchedule(turns, fewer);
  }

  /** The choices at which something rare happens. */
  List<Nth> rarities() {
    return answers.keySet().stream().filter(choice -> choice.kind.rarity > 0).toList();
  }

  /** In the order of their first turns. */
  List<Long> threads() {
    return turns.stream()
        .map(Turn::end)
        .filter(Objects::nonNull)
        .map(Point::thread)
        .distinct()
        .toList();
  }
}
