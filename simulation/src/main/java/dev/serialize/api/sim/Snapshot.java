package dev.serialize.api.sim;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.text.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The program's threads and locks between two steps. */
public final class Snapshot {
  /** One thread. */
  public static final class ThreadView {
    private final String name;
    private final Thread.State state;
    private final String place;
    private final String activity;
    private final List<String> locks;

    private ThreadView(Task task, Diagnosis diagnosis, Function<Shadow, String> names) {
      name = task.name();
      state = task.state();
      place = task.programSite.toString();
      activity = diagnosis.describe(task, names);
      locks = task.locks.stream().map(names).distinct().toList();
    }

    public String name() {
      return name;
    }

    public Thread.State state() {
      return state;
    }

    /** Its latest switch point in the program, as {@code File.java:17}. */
    public String place() {
      return place;
    }

    /** The names of the locks that it holds. */
    public List<String> locks() {
      return locks;
    }

    @Override
    public String toString() {
      return Text.plain(
          '"'
              + name
              + "\" "
              + state
              + (place.isEmpty() ? "" : " at " + place)
              + ": "
              + activity
              + (locks.isEmpty() ? "" : "; holds " + String.join(", ", locks)));
    }
  }

  private final Duration time;
  private final List<ThreadView> threads;

  Snapshot(Scheduler scheduler) {
    time = Duration.ofNanos(scheduler.clock.now());
    Diagnosis diagnosis = new Diagnosis(scheduler.threads.all());
    Names names = new Names();
    threads =
        scheduler.threads.all().stream()
            .filter(task -> !task.isProcess() && !task.isJvm() && !task.hasEnded())
            .map(task -> new ThreadView(task, diagnosis, names::of))
            .toList();
  }

  public Duration time() {
    return time;
  }

  /** The live threads of the program, in the order of starting. */
  public List<ThreadView> threads() {
    return threads;
  }

  /** For each lock that is held, the name of a thread that holds it. */
  public Map<String, String> owners() {
    Map<String, String> owners = new TreeMap<>();
    threads.forEach(thread -> thread.locks.forEach(lock -> owners.put(lock, thread.name)));
    return Collections.unmodifiableMap(owners);
  }

  @Override
  public String toString() {
    return "at "
        + Durations.format(time.toNanos())
        + threads.stream().map(thread -> "\n  " + thread).collect(Collectors.joining());
  }
}
