package dev.serialize.internal.step;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What lasts while the user steps through a program. Going back runs it again, so a session has
 * many runs. Every choice comes with a suggestion that is the same in each run, so only the user's
 * departures from those need to be remembered.
 */
public final class Session {
  /** How many choices {@code back} can undo at once, short of going to the start. */
  private static final int MAX_MARKS = 100_000;

  final Prompt prompt;
  final long seed;
  final @Nullable Schedule schedule;

  /** By the number of the decision: the id that the user chose, and the seeds of {@code finish}. */
  final NavigableMap<Long, Integer> departures = new TreeMap<>();

  final NavigableMap<Long, Long> seeds = new TreeMap<>();

  /** The decisions of this run that the user made or could have made, the latest last. */
  private final ArrayDeque<Long> marks = new ArrayDeque<>();

  /** The decision up to which the run repeats an earlier one. */
  long resumeAt;

  boolean started;
  private boolean goingBack;
  private boolean quit;
  private volatile boolean repeating;

  /** The suggestions come from the schedule if there is one, and otherwise from the seed. */
  public Session(Prompt prompt, long seed, @Nullable Schedule schedule) {
    this.prompt = prompt;
    this.seed = seed;
    this.schedule = schedule;
  }

  /** What the session needs of whoever makes its runs. */
  public interface Host {
    /** Writes the run's schedule: all of it if the run has ended, else up to the open choice. */
    void save(Path file);

    /** Whether another run would begin as this one did. */
    boolean canRepeat();
  }

  /** Whether the run is repeating what the user has already seen. */
  public boolean isRepeating() {
    return repeating;
  }

  void beginRun() {
    goingBack = false;
    repeating = resumeAt > 0;
    marks.clear();
  }

  void caughtUp() {
    repeating = false;
  }

  void mark(long decision) {
    if (marks.size() == MAX_MARKS) {
      marks.remove();
    }
    marks.add(decision);
  }

  /** Whether the latest run was given up in order to go back. */
  public boolean isGoingBack() {
    return goingBack;
  }

  public boolean hasQuit() {
    return quit;
  }

  /** Carries out what means the same during a run and after it. Returns whether the run is done. */
  boolean obey(UserCommand command, Host host) {
    switch (command.verb()) {
      case QUIT -> quit = true;
      case BACK -> back(command.count(), host);
      case SAVE -> {
        host.save(Options.NONE.with(Option.REPLAY, command.argument()).path(Option.REPLAY));
        prompt.say("Saved " + Text.plain(command.argument()) + ".");
      }
      default -> throw new UsageException("the run has ended; you can go back, save or quit");
    }
    return quit || goingBack;
  }

  private void back(long count, Host host) {
    if (marks.isEmpty()) {
      throw new UsageException("this is the start");
    }
    if (!host.canRepeat()) {
      throw new UsageException("cannot go back: the program has changed this JVM for good");
    }
    for (long i = 0; i < Math.min(count, MAX_MARKS + 1); i++) {
      resumeAt = marks.isEmpty() ? 0 : marks.removeLast();
    }
    departures.tailMap(resumeAt).clear();
    seeds.tailMap(resumeAt).clear();
    goingBack = true;
  }

  /** After a run has come to its end. Returns whether the user wants to go back into it. */
  public boolean offerToGoBack(Host host) {
    while (true) {
      try {
        if (obey(prompt.ask("back, save or quit"), host)) {
          return goingBack;
        }
      } catch (UsageException e) {
        prompt.refuse(e);
      }
    }
  }
}
