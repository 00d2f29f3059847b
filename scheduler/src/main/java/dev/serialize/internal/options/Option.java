package dev.serialize.internal.options;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.List;

/** An option: its name, the values that it takes, and who takes it. */
public enum Option {
  SEED("seed", Form.INTEGER, "", Use.RUN, "The (first) seed. Default: drawn, and printed."),
  SALT(
      "salt",
      Form.INTEGER,
      "0",
      Use.RUN,
      "Changes the random numbers that a seed gives the program. Default: 0; in a test, a hash of its name."),
  STRATEGY(
      "strategy",
      "auto|random|pct|pos|reach|exitblock|exitblock-rw|interactive",
      "",
      Use.RUN,
      "Who picks each thread. Default: auto; reach to explore."),
  POINTS(
      "points",
      "sync|all",
      "",
      Use.RUN,
      "Switch at synchronization only, or at plain fields and array elements too. Default: the seed picks; sync to explore."),
  JDK(
      "jdk",
      "closed|open",
      "",
      Use.RUN,
      "Take a call on a JDK object as one step, or switch inside it too. Default: the seed picks; both in turn to explore."),
  MEMORY(
      "memory",
      "sc|own|weak",
      "",
      Use.RUN,
      "Whose reads may be stale: nobody's, your own classes', or those of all that 'include' covers. Default: own for one seed in 16; sc to explore."),
  STALL(
      "stall",
      Form.DURATION,
      "250ms",
      Use.RUN,
      "Total model time for which runnable threads may be held up, while timers fire or before they read the clock."),
  SPURIOUS(
      "spurious", Form.FLAG, "false", Use.RUN, "Let wait, await and park return for no reason."),
  RACES(
      "races",
      "off|own|warn|fail",
      "",
      Use.RUN,
      "Look for data races: in your own code in some runs (own), or everywhere in all, with lock-order cycles. Default: own; warn to explore."),
  NETWORK(
      "network",
      "model|real",
      "",
      Use.RUN,
      "Keep the run's connections to itself out of the kernel, or use real sockets throughout. Default: model."),
  FAULTS(
      "faults",
      Form.PATTERNS,
      "none|network|files|both",
      "none",
      Use.RUN,
      "Let calls on the network or on files fail. Default: none."),
  FAULTS_AT(
      "faults-at",
      Form.PATTERNS,
      "",
      Use.RUN,
      "Only these ports and files have faults, with colons between them, such as 8080:9090:*.log."),
  CPUS("cpus", Form.COUNT, "4", Use.RUN, "What availableProcessors() answers."),
  STEPS(
      "steps",
      Form.COUNT,
      "400000000",
      Use.RUN,
      "The work after which a run is given up. A step counts 1, a switch 50, a jump of the clock 200."),
  STEP_COST(
      "step-cost",
      Form.RANGE,
      "",
      Use.RUN,
      "The model time that a step takes, or a range to draw it from, as 1us..5us. With auto the clock skips ahead while threads repeat themselves; with real it does not. Default: auto; 0 to explore."),
  UNTIL("until", Form.DURATION, "", Use.RUN, "End the run, as a pass, at this model time."),
  PRIORITIES(
      "priorities",
      Form.FLAG,
      "false",
      Use.RUN,
      "Let only the runnable threads of the highest priority run, as one processor would."),
  INCLUDE(
      "include",
      Form.PATTERNS,
      "",
      Use.RUN,
      "Only these classes get switch points at plain accesses, such as com.acme.*:org.x.Cache."),
  EXCLUDE(
      "exclude",
      Form.PATTERNS,
      "",
      Use.RUN,
      "These classes get no switch points at plain accesses."),
  IGNORE(
      "ignore",
      Form.PATTERNS,
      "",
      Use.RUN,
      "Leave these classes as they are: no switch points, and statics that last across runs."),
  ALLOW_UNCAUGHT(
      "allow-uncaught",
      Form.PATTERNS,
      "",
      Use.RUN,
      "Exceptions of these classes, or their subclasses, may end a thread other than the main one."),
  PATIENCE(
      "patience",
      Form.DURATION,
      "10s",
      Use.ANY,
      "Real time for which a run may be blocked in input, output or native code. Computing gets six times as long."),
  REPLAY("replay", Form.PATH, "", Use.AGENT, "A schedule file to follow."),
  TRACE(
      "trace",
      Form.PATH,
      "",
      Use.ANY,
      "Write every step to this file; of a search, those of its failure. A name that ends in .json gets the Chrome trace format."),
  PROBES(
      "probes",
      Form.PATH,
      "",
      Use.ANY,
      "Write a simulation's probes to this CSV file; of a search, those of its first run or its failure."),
  STATE(
      "state",
      Form.PATH,
      "serialize.state",
      Use.AGENT,
      "Where strategy=exitblock keeps its search from one run to the next."),
  CACHE(
      "cache",
      Form.PATH,
      "",
      Use.ANY,
      "The folder that keeps rewritten classes for the next start, or off. Default: serialize in the user's cache folder."),
  JSON("json", Form.PATH, "", Use.ANY, "Write a summary to this file."),
  RUNS(
      "runs",
      Form.COUNT,
      "",
      Use.LAUNCHER,
      "How many runs. Default: 10000, or fewer if they take 30s; no limit to explore or with --time."),
  TIME(
      "time",
      Form.DURATION,
      "",
      Use.ANY,
      "Real time after which no run is begun. One that goes on is cut short two seconds later."),
  JOBS(
      "jobs",
      Form.COUNT,
      "",
      Use.LAUNCHER,
      "Worker JVMs. Default: one, and one per core once the search is long."),
  SHARD(
      "shard",
      Form.SHARD,
      "",
      Use.LAUNCHER,
      "Run part i of n of the seeds, as i/n. Count from 0 or from 1."),
  GUIDE(
      "guide",
      Form.FLAG,
      "true",
      Use.LAUNCHER,
      "Aim some seeds at orders that the earlier runs suggest. On, unless you give --guide=false."),
  RESUME(
      "resume",
      Form.FLAG,
      "false",
      Use.LAUNCHER,
      "Keep what the search learns in the output folder, and go on from what is there."),
  KEEP_GOING(
      "keep-going",
      Form.FLAG,
      "false",
      Use.LAUNCHER,
      "Go on after a failure, and group equal ones."),
  OUTCOMES("outcomes", Form.FLAG, "false", Use.LAUNCHER, "List the distinct outputs."),
  ENGINE(
      "engine",
      "auto|fibers|threads",
      "auto",
      Use.LAUNCHER,
      "What carries the threads. Fibers need JDK 21."),
  ISOLATION(
      "isolation",
      "auto|loader|jvm",
      "auto",
      Use.LAUNCHER,
      "How a run gets a fresh world: by resetting statics, by a new class loader, or by a new JVM."),
  INITIALIZERS(
      "initializers",
      "restore|repeat",
      "restore",
      Use.LAUNCHER,
      "Give a run a copy of what a pure class initializer has made, or execute each in every run. The runs are the same."),
  OUT("out", Form.PATH, "serialize-out", Use.LAUNCHER, "The folder for a failure's files."),
  SHRINK(
      "shrink",
      Form.DURATION,
      "15s",
      Use.LAUNCHER,
      "The most real time for shrinking a failure and finding its cause; 0 for none."),
  PAGE_SIZE(
      "page-size",
      Form.COUNT,
      "2",
      Use.LAUNCHER,
      "The most megabytes for a failure's web page. Steps are left out to keep within that."),
  MAX_PREEMPTIONS(
      "max-preemptions",
      Form.NATURAL,
      "",
      Use.LAUNCHER,
      "Explore only the schedules with at most this many preemptions.");

  /** What a value looks like. */
  public enum Form {
    INTEGER("N"),
    NATURAL("N"),
    COUNT("N"),
    DURATION("DURATION"),
    RANGE("DURATION"),
    FLAG("true|false"),
    CHOICE(""),
    PATH("PATH"),
    PATTERNS("PATTERNS"),
    SHARD("I/N");

    final String label;

    Form(String label) {
      this.label = label;
    }
  }

  /** Who takes an option. */
  public enum Use {
    /** Everyone; and it decides what a run does, so a schedule file records it. */
    RUN,
    ANY,
    AGENT,
    LAUNCHER
  }

  public final String key;
  public final Form form;

  /** What its values look like, for help. */
  public final String label;

  /** Empty if it has none, or if that depends on the command. */
  public final String fallback;

  public final Use use;
  public final String help;

  Option(String key, Form form, String fallback, Use use, String help) {
    this(key, form, form.label, fallback, use, help);
  }

  Option(String key, String choices, String fallback, Use use, String help) {
    this(key, Form.CHOICE, choices, fallback, use, help);
  }

  Option(String key, Form form, String label, String fallback, Use use, String help) {
    this.key = key;
    this.form = form;
    this.label = label;
    this.fallback = fallback;
    this.use = use;
    this.help = help;
  }

  /** The option of that name. */
  public static Option named(String key) {
    List<String> keys = new ArrayList<>();
    for (Option option : values()) {
      if (option.key.equals(key)) {
        return option;
      }
      keys.add(option.key);
    }
    throw new UsageException(
        "unknown option '" + Text.plain(key) + "'" + Spelling.suggest(key, keys, ""));
  }

  /** Throws if the value is not one that this option takes. */
  void check(String value) {
    switch (form) {
      case INTEGER -> number(value, Long.MIN_VALUE, Long.MAX_VALUE);
      case NATURAL -> number(value, 0, Integer.MAX_VALUE);
      case COUNT ->
          number(
              value, 1, this == CPUS || this == JOBS || this == PAGE_SIZE ? 1024 : Long.MAX_VALUE);
      case DURATION -> Durations.parse(value, key);
      case RANGE -> Durations.parseRange(Settings.costOf(value), key);
      case SHARD -> Shard.parse(value);
      case FLAG, CHOICE -> oneOf(value);
      case PATH, PATTERNS -> {
        if (value.isEmpty() || value.indexOf(0) >= 0) {
          throw new UsageException(key + " needs a value");
        }
        if (this == FAULTS) {
          List.of(value.split("[:,]", -1)).forEach(this::oneOf);
        }
      }
    }
  }

  private void oneOf(String value) {
    List<String> choices = List.of(label.split("\\|", -1));
    if (!choices.contains(value)) {
      throw new UsageException(
          key
              + " must be one of "
              + String.join(", ", choices)
              + ", not '"
              + Text.plain(value)
              + "'"
              + Spelling.suggest(value, choices, ""));
    }
  }

  private void number(String value, long least, long most) {
    try {
      long number = Long.parseLong(value);
      if (number >= least && number <= most) {
        return;
      }
    } catch (NumberFormatException e) {
      // Said below.
    }
    String range =
        least < 0
            ? " that fits in 64 bits"
            : most == 1024 || value.matches("\\d{10,}")
                ? " from " + least + " to " + most
                : " of at least " + least;
    throw new UsageException(
        key + " must be a whole number" + range + ", not '" + Text.plain(value) + "'");
  }
}
