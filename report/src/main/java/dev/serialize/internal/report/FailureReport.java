package dev.serialize.internal.report;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Suspension;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says in words how a run that did not pass ended, and where each of its threads stood. */
public final class FailureReport {
  private static final int MAX_THREADS = 20;
  private static final int MAX_FRAMES = 6;
  private static final int MAX_TRACE_LINES = 60;
  private static final int MAX_LINE_CHARS = 2000;

  private final Ending ending;
  private final List<Task> tasks;
  private final Names names;
  private final Diagnosis diagnosis;
  private final StringBuilder out = new StringBuilder();
  private Predicate<Task> isShown = task -> true;

  private FailureReport(Ending ending, List<Task> tasks, Names names) {
    this.ending = ending;
    this.tasks = tasks;
    this.names = names;
    diagnosis = new Diagnosis(tasks);
  }

  /** For a run of which only the end is known. */
  public static String of(Ending ending, List<Task> tasks, Names names) {
    FailureReport report = new FailureReport(ending, tasks, names);
    report.failure(null);
    report.threads();
    return report.out.toString();
  }

  /** With the cause and the schedule. The remark says where that schedule comes from. */
  public static String of(RunHistory history, String remark) {
    FailureReport report = new FailureReport(history.ending, history.tasks, history.names);
    report.isShown = task -> !history.journal.frameworkThreads.isOnlyFrameworks(task);
    report.failure(history.cause);
    report.invariantReads(history);
    Cause cause = history.cause;
    if (cause != null) {
      report.line(
          cause.name().isEmpty() || FaultCauses.isOne(cause) ? "" : "\nCause: " + cause.title(),
          "       ");
      for (int i = 0; i < cause.hints().size(); i++) {
        report.line(
            (i == 0 ? "Hint:  " : "       ") + Text.sentence(cause.hints().get(i)), "       ");
      }
      if (!cause.orders().isEmpty()) {
        report.line("");
        cause.orders().forEach(report::line);
      }
    }
    if (history.ending.kind() != null && !history.lines.isEmpty()) {
      report.line(
          "\nSchedule: " + history.size() + (remark.isEmpty() ? "" : " (" + remark + ")") + "\n");
      Table.of(history).forEach(report::line);
    }
    report.threads();
    return report.out.toString();
  }

  /** Only what happened, without the cause, the schedule and the other threads. */
  public static String headline(RunHistory history) {
    FailureReport report = new FailureReport(history.ending, history.tasks, history.names);
    report.failure(history.cause);
    report.invariantReads(history);
    return report.out.toString();
  }

  private void invariantReads(RunHistory history) {
    List<String> reads = InvariantReads.of(history);
    if (!reads.isEmpty()) {
      line("\nIt read:");
      reads.forEach(read -> line("  " + read));
    }
  }

  private void failure(@Nullable Cause cause) {
    if (!ending.faults().isEmpty()) {
      line(FaultCauses.opening(ending, cause) + "\n", "  ");
    }
    FailureKind kind = ending.kind();
    Throwable thrown = ending.thrown();
    if (kind == null) {
      line("No verdict: " + ending.message() + ".");
    } else if (thrown != null) {
      line(
          "Exception: thread "
              + name(ending.culprits().get(0))
              + " ended with an uncaught exception.\n");
      trace(thrown);
    } else if (kind == FailureKind.DEADLOCK
        || kind == FailureKind.DORMANCY
            && ending.culprits().stream().noneMatch(task -> task.isEnabled() || task.hasTimer())) {
      line(
          kind == FailureKind.DEADLOCK
              ? ending.culprits().get(0).isStarved()
                  ? "Deadlock: a virtual thread waits for a carrier that will never be free.\n"
                  : "Deadlock: a thread waits for a lock that its owner can never release.\n"
              : tasks.stream()
                      .anyMatch(task -> !task.hasEnded() && (task.isEnabled() || task.hasTimer()))
                  ? "Dormancy: other threads go on, but none of the code that they can run would wake these.\n"
                  : "Dormancy: no thread can run, and no signal will ever come.\n");
      for (Task task :
          ending.culprits().subList(0, Math.min(MAX_THREADS, ending.culprits().size()))) {
        String runs = task.coroutine.isEmpty() ? "" : " (in " + task.coroutine + ")";
        line(
            "  "
                + name(task)
                + runs
                + at(task)
                + " "
                + Text.plain(diagnosis.describe(task, names::of)));
      }
      if (kind == FailureKind.DORMANCY
          && ending.culprits().stream().allMatch(SignalCauses::isIdleWorker)) {
        line(
            "\nThese are idle workers of an executor that was never shut down, so the JVM would not exit.");
      }
    } else {
      String label = kind.label();
      line(
          Character.toUpperCase(label.charAt(0))
              + label.substring(1)
              + ": "
              + ending.message().replaceFirst("^" + label + " ", "")
              + (ending.message().contains("\n") ? "" : "."));
    }
    List<Suspension> suspended = ending.suspended();
    if (!suspended.isEmpty()) {
      line("\nSuspended coroutines:");
      suspended.stream().limit(MAX_THREADS).forEach(each -> line("  " + each.describe()));
    }
    if (suspended.size() > MAX_THREADS) {
      line("  and " + (suspended.size() - MAX_THREADS) + " more");
    }
    List<String> swallowed =
        kind == null || kind.isHang() ? SwallowedExceptions.of(tasks, names) : List.of();
    if (!swallowed.isEmpty()) {
      line("\nBefore that:");
      swallowed.forEach(sentence -> line("  " + sentence, "    "));
    }
  }

  private void trace(Throwable thrown) {
    StringWriter trace = new StringWriter();
    try {
      thrown.printStackTrace(new PrintWriter(trace));
    } catch (RuntimeException e) {
      trace.write(thrown.getClass().getName());
    }
    List<String> lines = trace.toString().lines().toList();
    lines.stream().limit(MAX_TRACE_LINES).forEach(line -> line("  " + line));
    if (lines.size() > MAX_TRACE_LINES) {
      line("      ... " + Text.count(lines.size() - MAX_TRACE_LINES, "more line"));
    }
  }

  private void threads() {
    List<Task> shown = new ArrayList<>(ending.culprits());
    shown.removeIf(task -> task.hasEnded() && ending.kind() == FailureKind.INVARIANT);
    tasks.stream()
        .filter(task -> !task.hasEnded() && !task.isJvm() && !shown.contains(task))
        .filter(isShown)
        .forEach(shown::add);
    List<Task> idle =
        shown.stream()
            .filter(task -> SignalCauses.isIdleWorker(task) && !ending.culprits().contains(task))
            .toList();
    shown.removeAll(Set.copyOf(idle));
    if (shown.isEmpty()) {
      return;
    }
    line("\nThreads:");
    shown.stream().limit(MAX_THREADS).forEach(this::thread);
    if (shown.size() > MAX_THREADS) {
      line("  and " + Text.count(shown.size() - MAX_THREADS, "more thread"));
    }
    list("idle in a pool", idle);
    list("ended", tasks.stream().filter(Task::hasEnded).filter(isShown).toList());
  }

  private void list(String what, List<Task> threads) {
    if (!threads.isEmpty()) {
      line(
          "  "
              + what
              + ": "
              + (threads.size() > 5
                  ? Text.count(threads.size(), "thread")
                  : threads.stream().map(this::name).collect(Collectors.joining(", "))));
    }
  }

  private void thread(Task task) {
    boolean threw = ending.thrown() != null && ending.culprits().contains(task);
    if (task.isProcess() && !threw) {
      String state = task.isEnabled() ? "runs" : Text.plain(diagnosis.describe(task, names::of));
      line(
          "  "
              + (task.id == 0
                  ? name(task) + " runs the simulation"
                  : "process " + name(task) + " " + state)
              + at(task));
      return;
    }
    int priority = task.thread.getPriority();
    String traits =
        (task.daemon ? " daemon" : "")
            + (priority == Thread.NORM_PRIORITY ? "" : " priority " + priority);
    String waits = task.isEnabled() ? "" : ", " + Text.plain(diagnosis.describe(task, names::of));
    line(
        "  "
            + name(task)
            + traits
            + (threw
                ? " threw"
                : " "
                    + task.state()
                    + waits
                    + (task.op == Op.BEGIN && task.stack == null ? ", has not begun" : "")));
    List<String> held =
        task.locks.stream().filter(lock -> isHeld(task, lock)).map(names::of).distinct().toList();
    if (!held.isEmpty()) {
      line("      holds " + String.join(", ", held));
    }
    if (!threw) {
      frames(task).forEach(frame -> line("      at " + frame));
    }
  }

  /** A thread that awaits a condition has given its lock up for the time being. */
  static boolean isHeld(Task task, Shadow lock) {
    return lock.owner() == task
        || lock.synchronizer == null
        || lock.synchronizer.owner() == task.thread
        || lock.synchronizer.level() == Synchronizer.SHARED
        || lock.typeName().equals("StampedLock");
  }

  /** The stack from the JDK method that the program called; without one, the latest site. */
  private static List<String> frames(Task task) {
    StackTraceElement[] stack = task.stack;
    if (stack == null) {
      return task.programSite == Site.NONE || task.op == Op.BEGIN
          ? List.of()
          : List.of(task.shownSite().toString());
    }
    int first = 0;
    while (first < stack.length && !Frames.isProgram(stack[first])) {
      first++;
    }
    int from = first == stack.length ? Math.max(0, stack.length - 5) : Math.max(0, first - 1);
    return Arrays.stream(stack, from, stack.length)
        .filter(
            frame ->
                !frame.getClassName().equals("java.lang.Thread")
                    || !frame.getMethodName().startsWith("run"))
        .limit(MAX_FRAMES)
        .map(
            frame ->
                frame.getClassName()
                    + "."
                    + frame.getMethodName()
                    + "("
                    + Frames.place(frame)
                    + ")")
        .toList();
  }

  private static String at(Task task) {
    String place = task.shownSite().toString();
    if (task.stack != null) {
      place =
          Arrays.stream(task.stack)
              .filter(Frames::isProgram)
              .findFirst()
              .map(Frames::place)
              .orElse("");
    }
    return place.isEmpty() ? "" : " at " + place;
  }

  private String name(Task task) {
    return names.quoted(task);
  }

  private void line(String text) {
    line(text, "        ");
  }

  private void line(String text, String indent) {
    for (String line : text.split("\n", -1)) {
      String safe = Text.plain(Text.shorten(line, MAX_LINE_CHARS).replace("\t", "    "));
      Columns.wrap(safe, Columns.WIDTH, indent).forEach(piece -> out.append(piece).append('\n'));
    }
  }
}
