package dev.serialize.internal.report;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Says in words how a run that did not pass ended, and where each of its threads stood. */
public final class FailureReport {
  private static final int MAX_THREADS = 20;
  private static final int MAX_FRAMES = 6;
  private static final int MAX_TRACE_LINES = 60;

  private final Ending ending;
  private final List<Task> tasks;
  private final Names names;
  private final Diagnosis diagnosis;
  private final StringBuilder out = new StringBuilder();

  private FailureReport(Ending ending, List<Task> tasks, Names names) {
    this.ending = ending;
    this.tasks = tasks;
    this.names = names;
    diagnosis = new Diagnosis(tasks);
  }

  public static String of(Ending ending, List<Task> tasks, Names names) {
    FailureReport report = new FailureReport(ending, tasks, names);
    report.cause();
    report.threads();
    return Text.plainLines(report.out.toString()) + "\n";
  }

  private void cause() {
    Ending.Kind kind = ending.kind();
    Throwable thrown = ending.thrown();
    if (kind == null) {
      line("No verdict: " + ending.message() + ".");
    } else if (thrown != null) {
      line(
          "Exception: thread "
              + name(ending.culprits().get(0))
              + " ended with an uncaught exception.\n");
      trace(thrown);
    } else if (kind == Ending.Kind.DEADLOCK || kind == Ending.Kind.DORMANCY) {
      line(
          kind == Ending.Kind.DEADLOCK
              ? "Deadlock: a thread waits for a lock that its owner can never release.\n"
              : "Dormancy: no thread can run, and no signal will ever come.\n");
      for (Task task :
          ending.culprits().subList(0, Math.min(MAX_THREADS, ending.culprits().size()))) {
        line("  " + name(task) + at(task) + " " + Text.plain(diagnosis.describe(task, names::of)));
      }
      if (kind == Ending.Kind.DORMANCY
          && ending.culprits().stream().allMatch(FailureReport::isIdleWorker)) {
        line(
            "\nThese are idle workers of an executor that was never shut down, so the JVM would not exit.");
      }
    } else {
      String label = kind.label();
      line(
          Character.toUpperCase(label.charAt(0))
              + label.substring(1)
              + ": "
              + Text.plain(ending.message())
              + ".");
    }
  }

  private static boolean isIdleWorker(Task task) {
    return task.stack != null
        && Arrays.stream(task.stack)
            .anyMatch(
                frame ->
                    frame.getMethodName().equals("getTask")
                        || frame.getMethodName().equals("mainLoop"));
  }

  private void trace(Throwable thrown) {
    StringWriter trace = new StringWriter();
    try {
      thrown.printStackTrace(new PrintWriter(trace));
    } catch (RuntimeException e) {
      trace.write(thrown.getClass().getName());
    }
    List<String> lines = trace.toString().lines().toList();
    lines.stream().limit(MAX_TRACE_LINES).forEach(line -> line("  " + line.replace("\t", "    ")));
    if (lines.size() > MAX_TRACE_LINES) {
      line("      ... " + Text.count(lines.size() - MAX_TRACE_LINES, "more line"));
    }
  }

  private void threads() {
    List<Task> shown = new ArrayList<>(ending.culprits());
    tasks.stream()
        .filter(task -> !task.hasEnded() && !task.isJvm() && !shown.contains(task))
        .forEach(shown::add);
    if (shown.isEmpty()) {
      return;
    }
    line("\nThreads:");
    shown.stream().limit(MAX_THREADS).forEach(this::thread);
    if (shown.size() > MAX_THREADS) {
      line("  and " + Text.count(shown.size() - MAX_THREADS, "more thread"));
    }
    List<String> ended = tasks.stream().filter(Task::hasEnded).map(FailureReport::name).toList();
    if (!ended.isEmpty()) {
      line(
          "  ended: "
              + (ended.size() > 5 ? Text.count(ended.size(), "thread") : String.join(", ", ended)));
    }
  }

  private void thread(Task task) {
    boolean threw = ending.thrown() != null && ending.culprits().contains(task);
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
  private static boolean isHeld(Task task, Shadow lock) {
    return lock.owner() == task
        || lock.synchronizer == null
        || lock.synchronizer.owner() == task.thread
        || lock.synchronizer.level() == 1
        || lock.typeName().equals("StampedLock");
  }

  /** The stack from the JDK method that the program called; without one, the latest site. */
  private static List<String> frames(Task task) {
    StackTraceElement[] stack = task.stack;
    if (stack == null) {
      return task.programSite == Site.NONE || task.op == Op.BEGIN
          ? List.of()
          : List.of(task.programSite.toString());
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
    String place = task.programSite.toString();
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

  private static String name(Task task) {
    return Text.quote(task.name());
  }

  private void line(String text) {
    out.append(text).append('\n');
  }
}
