package dev.serialize.internal.launcher;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** {@code serialize merge}. */
final class MergeCommand implements Command {
  @Override
  public String name() {
    return "merge";
  }

  @Override
  public String synopsis() {
    return "[--json FILE] SUMMARY...";
  }

  @Override
  public String purpose() {
    return "Joins the JSON summaries of shards, and names any shard that is missing.";
  }

  @Override
  public Set<Option> options() {
    return EnumSet.of(Option.JSON);
  }

  @Override
  public int execute(Invocation invocation) {
    List<String> files = new ArrayList<>(invocation.operands());
    files.addAll(invocation.javaArguments());
    if (files.isEmpty()) {
      throw new UsageException("merge needs the summaries that the shards wrote with --json");
    }
    Merge merge = new Merge();
    files.forEach(
        file ->
            TextFiles.parse(
                ComponentCommand.path(file),
                text -> {
                  merge.add(file, text);
                  return merge;
                }));
    Summary summary = merge.result();
    Options options = invocation.options();
    boolean hasOutcomes = !summary.tally.outcomes.isEmpty();
    new Printer(options.with(Option.OUTCOMES, hasOutcomes), List.of()).print(summary);
    if (summary.verdict() == Verdict.FAIL && !summary.cutShort.isEmpty()) {
      Console.say("warning: " + Text.plain(summary.cutShort));
    }
    SummaryJson.write(summary, options);
    return summary.verdict().status;
  }
}
