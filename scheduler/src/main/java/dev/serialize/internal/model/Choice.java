package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that Java leaves open, and that a strategy therefore decides. Sampling, schedule files,
 * shrinking, searches and stepping know nothing of a choice but what is here. So a new kind needs
 * its line in {@link Topic}, and the code in the model that calls {@link Scheduler#choose}.
 *
 * @param task the thread that has come to the choice
 * @param fallback the index of the default option, which is taken where nobody has a wish
 */
public record Choice(Topic kind, Task task, List<Option> options, int fallback) {
  /** The kinds of choice, with their wording. */
  public enum Topic {
    /**
     * Comes at every step, so the model asks it by {@link Strategy#pick}, which allocates nothing.
     * A schedule file holds it as segments.
     */
    THREAD(0, "Who runs next?", ""),
    WAITER(0, "Whom does notify wake, {options}?", "notify wakes thread {id}"),
    SPURIOUS(4, "Does the wait of {thread} return for no reason?", "wait {nth} returns spuriously"),
    /** The thread has been interrupted or has timed out, or it is in a join on that monitor. */
    LEAVING_WAITER(
        2,
        "Does a thread take the notification although it no longer needs one, {options}?",
        "notification {nth} is taken by thread {id}"),
    LATE_INTERRUPT(
        2,
        "Does the wait of {thread} time out before it sees its interrupt?",
        "interrupted wait {nth} times out"),
    /** Comes before the program reads the clock. The id of an option is in microseconds. */
    DELAY(
        8,
        "For how many microseconds is {thread} held up, {options}?",
        "clock read {nth} is {id} us late"),

    /** Comes where a read may return more than one value. The id says how many values back. */
    STALE(
        4,
        "How many values back does the read of {thread} go, {options}?",
        "racy read {nth} sees older value {id}"),
    WEAK_SWAP(
        4,
        "Does the weak compare-and-set of {thread} fail for no reason?",
        "weak compare-and-set {nth} fails"),
    /** Comes before the program looks at a weak reference. */
    COLLECTION(
        8,
        "Does the collector run before {thread} goes on?",
        "the collector runs before look {nth} at a weak reference"),
    /** Comes once, when virtual threads have pinned as many carriers as there are processors. */
    CARRIERS(
        2,
        "Has {thread} pinned the last carrier of virtual threads?",
        "pinning {nth} leaves no carrier"),
    /**
     * Comes at a call on the network or on a file. The id of an option is that of a {@link Fault}.
     */
    FAULT(
        8,
        "Which fault does the call of {thread} meet: {options}?",
        "input or output {nth} meets the fault {fault}");

    /**
     * 0 if all options are alike. Otherwise the default is the normal case: sampling departs from
     * it once in so many times, and shrinking tries to do without each departure.
     */
    public final int rarity;

    /** What a person who steps is asked. */
    public final String question;

    /**
     * Its line in a schedule file, which must never change. A line with <code>{nth}</code> counts
     * the segment's choices of this kind from 1, and is written only for a departure from the
     * default. A line without <code>{id}</code> or <code>{fault}</code> stands for yes.
     */
    public final String line;

    Topic(int rarity, String question, String line) {
      this.rarity = rarity;
      this.question = question;
      this.line = line;
    }
  }

  /**
   * One way in which a choice can go.
   *
   * @param id names it within its run, and so in a schedule file
   * @param lineage names it alike under all schedules, and so in a search. A search keeps 3 for
   *     itself
   * @param label what a person types for it
   * @param thread the thread that it stands for, if any
   */
  public record Option(int id, long lineage, String label, @Nullable Task thread) {
    public static final Option NO = new Option(0, 1, "no", null);
    public static final Option YES = new Option(1, 2, "yes", null);
    static final Option NOBODY = new Option(-2, 1, "no", null);

    static Option of(Task task) {
      return new Option(
          task.id, task.lineage, task.id == Task.CLOCK ? "clock" : String.valueOf(task.id), task);
    }
  }

  /** Who runs next, for a strategy that treats this as it does any other choice. */
  public static Choice ofThread(Candidates candidates, Task last, Task usual) {
    List<Task> tasks = candidates.sorted();
    return among(Topic.THREAD, last, tasks, Math.max(0, tasks.indexOf(usual)));
  }

  static Choice among(Topic kind, Task task, List<Task> tasks, int fallback) {
    List<Option> options = new ArrayList<>(tasks.size());
    for (Task option : tasks) {
      options.add(Option.of(option));
    }
    return new Choice(kind, task, options, fallback);
  }

  /** One of the tasks, or by default none of them. */
  static Choice amongOrNone(Topic kind, Task task, List<Task> tasks) {
    Choice choice = among(kind, task, tasks, 0);
    choice.options.add(0, Option.NOBODY);
    return choice;
  }

  /** A question whose default is no, and which has no other option unless yes is allowed. */
  public static Choice whether(Topic kind, Task task, boolean allowed) {
    return new Choice(kind, task, allowed ? List.of(Option.NO, Option.YES) : List.of(Option.NO), 0);
  }

  public Option usual() {
    return options.get(fallback);
  }

  /** The option with this id, or null. */
  public @Nullable Option withId(int id) {
    for (Option option : options) {
      if (option.id == id) {
        return option;
      }
    }
    return null;
  }

  /** The option with this lineage, or else the default. */
  public Option withLineage(long lineage) {
    for (Option option : options) {
      if (option.lineage == lineage) {
        return option;
      }
    }
    return usual();
  }
}
