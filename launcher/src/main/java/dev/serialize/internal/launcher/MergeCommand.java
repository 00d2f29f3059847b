package dev.serialize.internal.launcher;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.suite.SuiteMerge;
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
        "[--json FILE] [--out FOLDER] SUMMARY...",
        "Joins the JSON summaries of a program's or a suite's shards, and names any shard that is missing.");
    takes(Option.JSON, Option.OUT);
  }

  @Override
  String help(Option option) {
    return option == Option.OUT
        ? "The folder for a suite's page, JSON and SARIF file. Default: " + option.fallback + "."
        : super.help(option);
  }

  @Override
  int execute(Invocation invocation) {
    List<String> files = new ArrayList<>(invocation.operands());
    files.addAll(invocation.javaArguments());
    if (files.isEmpty()) {
      throw new UsageException("merge needs the summaries that the shards wrote with --json");
    }
    Options options = invocation.options();
    if (TextFiles.parse(ComponentCommand.path(files.get(0)), SuiteMerge::isOfSuite)) {
      return mergeSuites(files, options);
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
    boolean hasOutcomes = !summary.tally.outcomes.isEmpty();
    new Printer(options.with(Option.OUTCOMES, hasOutcomes), List.of()).print(summary);
    if (summary.verdict() == Verdict.FAIL && !summary.cutShort.isEmpty()) {
      Console.say("warning: " + Text.plain(summary.cutShort));
    }
    SummaryJson.write(summary, options);
    return summary.verdict().status;
  }

  private static int mergeSuites(List<String> files, Options options) {
    SuiteMerge merge = new SuiteMerge();
    files.forEach(file -> merge.add(ComponentCommand.path(file), null));
    System.err.println(merge.finish(options.path(Option.OUT)));
    if (options.has(Option.JSON)) {
      TextFiles.write(options.path(Option.JSON), merge.json());
    }
    return merge.verdict().status;
  }
}
