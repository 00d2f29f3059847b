package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One of the launcher's commands. */
interface Command {
  String name();

  /** What follows the name, for help. */
  String synopsis();

  /** One sentence, for help. */
  String purpose();

  /** The shared options that it takes. */
  Set<Option> options();

  /** Options of its own: the name, then the label of its value or "" for a flag, then its help. */
  default List<List<String>> ownOptions() {
    return List.of();
  }

  /** What a shared option means here, with its default. */
  default String help(Option option) {
    boolean hasDefault = option.form != Option.Form.FLAG && !option.fallback.isEmpty();
    return option.help + (hasDefault ? " Default: " + option.fallback + "." : "");
  }

  /** Returns the exit status. */
  int execute(Invocation invocation) throws IOException, InterruptedException;

  /** The options that decide what a run does, and these. */
  static Set<Option> runOptionsAnd(Option... more) {
    Set<Option> options = EnumSet.of(Option.PATIENCE, more);
    options.add(Option.PROBES);
    Arrays.stream(Option.values())
        .filter(option -> option.use == Option.Use.RUN)
        .forEach(options::add);
    return options;
  }

  /** The options of every command that makes many runs, and one of its own. */
  static Set<Option> campaignOptionsAnd(Option own) {
    return runOptionsAnd(
        Option.JSON,
        Option.TRACE,
        Option.RUNS,
        Option.TIME,
        Option.JOBS,
        Option.KEEP_GOING,
        Option.OUTCOMES,
        Option.ENGINE,
        Option.ISOLATION,
        Option.OUT,
        Option.SHRINK,
        own);
  }
}
