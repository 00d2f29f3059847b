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
import java.util.List;

/** {@code serialize merge}. */
final class MergeCommand extends Command {
  MergeCommand() {
    super(
        "merge",
        "[--json FILE] SUMMARY...",
        "Joins the JSON summaries of shards, and names any shard that is missing.");
    takes(Option.JSON);
  }

  @Override
  int execute(Invocation invocation) {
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
