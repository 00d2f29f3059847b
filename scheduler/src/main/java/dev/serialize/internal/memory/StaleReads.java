package dev.serialize.internal.memory;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.StaleRead;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out which values a read may return, and has the strategy choose. */
final class StaleReads {
  /**
   * Only a thread's first reads after a write may miss it, unless it keeps a plain value. So all
   * loops end.
   */
  private static final int MAX_CHOICES = 3;

  /** Model time after which a write has reached every processor. */
  private static final long SPREAD_NANOS = 1_000_000;

  /** After so many reads a kept value is either kept for ever, or read again. */
  private static final int MAX_KEPT = 10_000;

  private final Storage storage;
  private final boolean isForAll;
  private final VectorClock totalOrder;

  /** The latest stale read at each site, in the order of their first ones. */
  private final Map<Site, StaleRead> bySite = new LinkedHashMap<>(0);

  /**
   * Takes whether to allow all that Java does, rather than only what compilers and processors do.
   */
  StaleReads(Storage storage, boolean isForAll, VectorClock totalOrder) {
    this.storage = storage;
    this.isForAll = isForAll;
    this.totalOrder = totalOrder;
  }

  /**
   * A loop's own read if one hangs, and otherwise the first: later ones may only follow from that.
   */
  @Nullable StaleRead likeliest(List<Task> culprits) {
    StaleRead first = bySite.values().stream().findFirst().orElse(null);
    StaleRead named =
        bySite.values().stream()
            .filter(read -> read.isKept() && culprits.contains(read.reader()))
            .findFirst()
            .orElse(first);
    return named == null ? null : named.among(bySite.keySet());
  }

  Cell.Write choose(
      Scheduler scheduler,
      Task task,
      Viewer viewer,
      VectorClock clock,
      Site site,
      Shadow target,
      Cell cell) {
    Cell.View view = cell.viewOf(task);
    Cell.Write newest = cell.newest();
    // A compiler may use a plain value again, for as long as the thread does not synchronize.
    Cell.Write reusable =
        site.mode == AccessMode.PLAIN && view.synchronizations == viewer.synchronizations
            ? view.read
            : null;
    if (reusable != null && view.keptFor >= 0) {
      if (++view.keptFor < MAX_KEPT) {
        return reusable;
      } else if (view.sleeps == viewer.sleeps
          && (task.pollsInVain()
              || (site.isOnlyExit || site.isOfGetter) && storage.loopOnlyReads(site))) {
        scheduler.spins.hang(task, site);
      }
      view.newest = newest;
      view.choices = MAX_CHOICES;
    }
    view.choices = view.newest == newest ? view.choices : 0;
    boolean isSettled = view.choices++ >= MAX_CHOICES;
    view.choices = Math.min(view.choices, MAX_CHOICES);
    Cell.Write chosen =
        cell.writes.size() == 1 || isSettled
            ? newest
            : ask(scheduler, task, visible(scheduler, task, clock, site, cell, reusable));
    boolean isKept = chosen != newest && chosen == reusable && view.site == site;
    view.keptFor = isKept ? 0 : -1;
    view.read = chosen;
    view.site = site;
    view.newest = newest;
    view.synchronizations = viewer.synchronizations;
    view.sleeps = viewer.sleeps;
    if (chosen != newest) {

      if (!isKept) {
        // The next turn of a loop may see more, so the thread must not rest.
        scheduler.spins.changed(task);
      }
      Cell.Write racy = viewer.racyWrite;
      boolean flagged = racy != null && racy.thread == newest.thread && racy.number > newest.number;
      StaleRead read =
          new StaleRead(
              task,
              site,
              name(target, site),
              requireNonNull(newest.thread),
              newest.site,
              isKept,
              flagged ? viewer.racyRead : null,
              List.of());
      bySite.put(site, read);
      scheduler.emit(task, Op.STALE, target, cell.offset, site);
    }
    return chosen;
  }

  private List<Cell.Write> visible(
      Scheduler scheduler,
      Task task,
      VectorClock clock,
      Site site,
      Cell cell,
      Cell.@Nullable Write reusable) {
    boolean isPlain = site.mode == AccessMode.PLAIN;
    boolean isVolatile = site.mode == AccessMode.VOLATILE;
    Cell.Write newest = cell.newest();
    if (newest.happensBefore(clock) && !(isPlain && isForAll)) {
      return List.of(newest);
    }
    if (isVolatile && newest.site.isRelaxed() && scheduler.rules.mode().searches()) {
      // What it may see depends on the order of all volatile accesses, and not only of this cell's.
      scheduler.emit(task, Op.ORDER, null, 0, Site.NONE);
    }
    List<Cell.Write> visible =
        cell.visible(
            clock,
            write ->
                write.wasReadBefore(clock)
                    || write.happensBefore(clock)
                        && !(isPlain && isForAll && write.site.mode == AccessMode.PLAIN)
                    || isVolatile && (write.isInTotalOrder || write.happensBefore(totalOrder)));
    if (!(isPlain && isForAll)) {
      long spread = scheduler.clock.now() - SPREAD_NANOS;
      // A value was last to be seen when the next write was made.
      visible.removeIf(
          write ->
              write != newest
                  && write != reusable
                  && cell.writes.get(cell.writes.indexOf(write) + 1).time < spread);
    }
    return visible;
  }

  private static Cell.Write ask(Scheduler scheduler, Task task, List<Cell.Write> visible) {
    if (visible.size() == 1) {
      return visible.get(0);
    }
    List<Choice.Option> options = new ArrayList<>(visible.size());
    for (int back = 0; back < visible.size(); back++) {
      options.add(new Choice.Option(back, back + 10L, String.valueOf(back), null));
    }
    return visible.get(scheduler.choose(new Choice(Choice.Topic.STALE, task, options, 0)).id());
  }

  private static String name(Shadow target, Site site) {
    String type = target.typeName().replaceFirst("\\.class$", "");
    return site.isField()
        ? type + "." + site.subject
        : (type.endsWith("[]")
                ? "an element of "
                : type.startsWith("Atomic") ? "an " : "a field of ")
            + type;
  }
}
