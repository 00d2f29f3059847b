package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One of the launcher's commands. */
abstract class Command {
  /**
   * An option that only some commands know.
   *
   * @param label of its value; empty for a flag
   */
  record OwnOption(String name, String label, String help) {}

  final String name;

  /** For help: what follows the name, and one sentence. */
  final String synopsis;

  final String purpose;

  /** The shared options that it takes. */
  final Set<Option> options = EnumSet.noneOf(Option.class);

  final List<OwnOption> ownOptions = new ArrayList<>();

  Command(String name, String synopsis, String purpose) {
    this.name = name;
    this.synopsis = synopsis;
    this.purpose = purpose;
  }

  /** What a shared option means here, with its default. */
  String help(Option option) {
    boolean hasDefault = option.form != Option.Form.FLAG && !option.fallback.isEmpty();
    return option.help + (hasDefault ? " Default: " + option.fallback + "." : "");
  }

  /** Returns the exit status. */
  abstract int execute(Invocation invocation) throws IOException, InterruptedException;

  final void takes(Option... more) {
    options.addAll(List.of(more));
  }

  final void takes(String option, String label, String help) {
    ownOptions.add(new OwnOption(option, label, help));
  }

  /** The options that decide what a run does. */
  final void takesRunOptions() {
    takes(Option.PATIENCE, Option.CACHE, Option.PROBES, Option.JSON, Option.TRACE);
    Arrays.stream(Option.values())
        .filter(option -> option.use == Option.Use.RUN)
        .forEach(options::add);
  }

  /** The options of every command that makes many runs. */
  final void takesCampaignOptions() {
    takesRunOptions();
    takes(Option.RUNS, Option.TIME, Option.JOBS, Option.KEEP_GOING, Option.OUTCOMES);
    takes(Option.ENGINE, Option.ISOLATION, Option.INITIALIZERS, Option.OUT, Option.SHRINK);
    takes(Option.PAGE_SIZE);
  }
}
