package dev.serialize.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the wait-for graph: who waits for whose lock, and what it means if nobody can run. */
public final class Diagnosis {
  private static final int NAMED_IN_MESSAGE = 4;

  private final List<Task> tasks;

  public Diagnosis(List<Task> tasks) {
    this.tasks = tasks;
  }

  /** Whether the task is blocked on a monitor, a lock or a class initializer. */
  public static boolean waitsForLock(Task task) {
    if (task.ended || task.isEnabled() || task.isStarved || task.target == null) {
      return false;
    }
    return switch (task.op) {
      case ENTER, INIT -> true;
      case WAKE -> !task.dormant;
      case PARK ->
          task.parkedForLock
              || task.target.synchronizer != null
                  && task.target.synchronizer.isWantedBy(task.thread);
      default -> false;
    };
  }

  /** The holder of the lock that the task waits for; one of them if readers share it. */
  public @Nullable Task holder(Task task) {
    if (!waitsForLock(task)) {
      return null;
    }
    Shadow lock = requireNonNull(task.target);
    if (task.op != Op.PARK) {
      return task.op == Op.INIT ? task.initializer : lock.owner;
    }
    Thread owner = lock.synchronizer == null ? null : lock.synchronizer.owner();
    Task found = null;
    for (Task other : tasks) {
      boolean holds =
          owner != null ? other.thread == owner && !other.isJvm() : other.locks.contains(lock);
      if (holds && (found == null || found == task)) {
        found = other;
      }
    }
    return found;
  }

  /** A cycle that no timeout or interrupt can break, or null. */
  public @Nullable Ending cycle() {
    List<Task> cycle = findCycle(true);
    return cycle == null ? null : failure(FailureKind.DEADLOCK, cycle);
  }

  /**
   * For a run that is given up: a sentence on the threads that have done nothing since the given
   * work, or on those that outlast main.
   */
  String lingering(long work) {
    List<Task> waiting =
        those(
            task ->
                task.lastActive < work
                    && !task.daemon
                    && (task.isIdle() || !task.isEnabled() && !task.hasTimer()));
    if (!waiting.isEmpty()) {
      return ". While others go on, "
          + list(
              waiting,
              task ->
                  " at "
                      + task.shownSite()
                      + (task.isIdle() && (task.hasTimer() || !task.isDormant())
                          ? " polls in vain"
                          : " " + describe(task, Shadow::typeName)));
    }
    return those(task -> task.op == Op.SHUTDOWN).isEmpty() || those(task -> !task.daemon).isEmpty()
        ? ""
        : ". The JVM cannot exit while " + list(those(task -> !task.daemon), task -> " goes on");
  }

  /** The verdict when these threads can never run again. */
  public Ending stuck(Predicate<Task> isStuck) {
    List<Task> cycle = findCycle(false);
    if (cycle != null && cycle.stream().allMatch(isStuck)) {
      return failure(FailureKind.DEADLOCK, cycle);
    }
    List<Task> starved = those(isStuck.and(Task::isStarved));
    if (!starved.isEmpty()) {
      return failure(FailureKind.DEADLOCK, starved);
    }
    List<Task> spinning = those(isStuck.and(task -> task.op == Op.SPIN));
    List<Task> locked = those(isStuck.and(Diagnosis::waitsForLock));
    if (spinning.stream().anyMatch(task -> !task.daemon || !task.locks.isEmpty())) {
      return failure(FailureKind.LIVELOCK, spinning);
    }
    if (!locked.isEmpty()) {
      return failure(FailureKind.DEADLOCK, withPeers(locked, isStuck));
    }
    // A thread that joins is a victim; the one that it joins is the one to look at.
    List<Task> joined =
        those(isStuck.and(task -> task.op == Op.JOIN)).stream()
            .map(task -> requireNonNull(task.target).task)
            .toList();
    if (spinning.stream().anyMatch(joined::contains)) {
      return failure(FailureKind.LIVELOCK, spinning);
    }
    List<Task> dormant =
        those(
            task ->
                isStuck.test(task)
                    && task.op != Op.JOIN
                    && task.op != Op.SHUTDOWN
                    && !task.isProcess
                    && (!task.daemon || joined.contains(task) || !task.coroutine.isEmpty()));
    return failure(
        FailureKind.DORMANCY,
        dormant.isEmpty()
            ? those(isStuck.and(task -> task.op != Op.SHUTDOWN))
            : withPeers(dormant, isStuck));
  }

  /**
   * Adds the stuck threads that these wait for across a connection, or that hold a lock meanwhile.
   */
  private List<Task> withPeers(List<Task> waiting, Predicate<Task> isStuck) {
    List<Task> all = new ArrayList<>(waiting);
    for (int i = 0; i < all.size(); i++) {
      Wire wire = Wire.awaitedBy(all.get(i));
      Task holder = holder(all.get(i));
      List<Task> awaited =
          wire != null
              ? wire.peers()
              : holder != null && Wire.awaitedBy(holder) != null ? List.of(holder) : List.of();
      for (Task other : awaited) {
        if (!other.ended && other.op != Op.JOIN && isStuck.test(other) && !all.contains(other)) {
          all.add(other);
        }
      }
    }
    return all;
  }

  private List<Task> those(Predicate<Task> test) {
    return tasks.stream().filter(task -> !task.ended && test.test(task)).toList();
  }

  private @Nullable List<Task> findCycle(boolean unbreakable) {
    int[] visitedFrom = new int[tasks.size()];
    for (Task first : tasks) {
      Task task = first;
      while (task != null && visitedFrom[task.id] == 0) {
        visitedFrom[task.id] = first.id + 1;
        task = unbreakable && canGiveUp(task) ? null : holder(task);
      }
      if (task != null && visitedFrom[task.id] == first.id + 1) {
        List<Task> cycle = new ArrayList<>();
        for (Task member = task;
            cycle.isEmpty() || member != task;
            member = requireNonNull(holder(member))) {
          cycle.add(member);
        }
        Collections.rotate(
            cycle, -cycle.indexOf(Collections.min(cycle, Comparator.comparingInt(t -> t.id))));
        return cycle;
      }
    }
    return null;
  }

  /** Other kinds of lock than these may be released by any thread. */
  private static boolean canGiveUp(Task task) {
    if (task.op != Op.PARK || task.isKnownDeadlocked) {
      return task.isKnownDeadlocked;
    }
    return task.hasTimer()
        || !task.programSite.subject.equals("lock")
        || task.target == null
        || !task.target.typeName().startsWith("Reentrant");
  }

  /** The verdict on threads that poll in vain for ever, and so are neither running nor waiting. */
  public static Ending polling(List<Task> pollers) {
    return Ending.failure(
        FailureKind.LIVELOCK,
        list(pollers, task -> " polls for a change that none of the other threads' code can make"),
        "",
        pollers);
  }

  private Ending failure(FailureKind kind, List<Task> culprits) {
    Set<String> places = new TreeSet<>();
    culprits.forEach(task -> places.add(task.programSite.toString()));
    String message = list(culprits, task -> " " + describe(task, Shadow::typeName));
    return Ending.failure(kind, message, places.toString(), culprits);
  }

  private static String list(List<Task> tasks, Function<Task, String> state) {
    return listed(
        tasks,
        task -> "\"" + (task.isStarved ? task.label() : task.name()) + "\"" + state.apply(task));
  }

  static <T> String listed(List<T> all, Function<T, String> words) {
    StringJoiner list = new StringJoiner("; ");
    all.stream().limit(NAMED_IN_MESSAGE).map(words).forEach(list::add);
    if (all.size() > NAMED_IN_MESSAGE) {
      list.add("and " + (all.size() - NAMED_IN_MESSAGE) + " more");
    }
    return list.toString();
  }

  /** Says what a task waits for, as the rest of a sentence that begins with its name. */
  public String describe(Task task, Function<Shadow, String> names) {
    Shadow target = task.target;
    String object = target == null ? "" : names.apply(target);
    if (waitsForLock(task)) {
      Task holder = holder(task);
      String by =
          holder == null
              ? ""
              : " \"" + holder.name() + "\"" + (holder.ended ? ", which has ended" : "");
      return task.op == Op.INIT
          ? "waits for the initializer of " + object + ", run by" + by
          : "waits to lock " + object + (holder == null ? "" : ", held by" + by);
    }
    if (task.ended || task.isEnabled()) {
      return task.ended ? "has ended" : "can run";
    } else if (task.isStarved) {
      return "waits for a carrier, and other virtual threads have pinned them all";
    }
    Wire wire = Wire.awaitedBy(task);
    if (wire != null) {
      List<Task> peers =
          wire.peers().stream().filter(peer -> peer != task || task.op != Op.SELECT).toList();
      return wire.tellWait(task.op)
          + wire.tellPresent()
          + (peers.isEmpty()
              ? ""
              : "; the other end was last used by "
                  + list(peers, peer -> peer.ended ? ", which has ended" : "").replace("; ", ", "));
    }
    return switch (task.op) {
      case WAKE -> "waits for a notify on " + object;
      case JOIN ->
          "waits for \"" + requireNonNull(requireNonNull(target).task).name() + "\" to end";
      case PARK ->
          task.site.inCoroutines && task.site.method.equals("joinBlocking")
              ? "waits for its coroutines to end"
              : target == null ? "is parked" : "waits for a signal from " + object;
      case CALL, QUERY -> "waits for " + object;
      case SLEEP -> task.isProcess ? "holds" : "sleeps";
      case SPIN -> "spins, waiting for a change that no thread makes";
      case IO -> "waits for input or output";
      case SHUTDOWN -> "waits for the other threads to end";
      default -> "waits";
    };
  }
}
