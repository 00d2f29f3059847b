package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.script.ScriptSearch;
import java.io.IOException;

/** {@code serialize script}. */
final class ScriptCommand extends ComponentCommand {
  ScriptCommand() {
    super(
        "script",
        "-cp PATH FILE [options]",
        "Runs each sequence of a tick script, in ConAn's format, under all its schedules.",
        "one script, as in: script -cp classes buffer.script");
    options.addAll(ScriptReport.OPTIONS);
  }

  @Override
  Verdict conduct(Invocation invocation, UserClassPath classPath) throws IOException {
    ScriptSearch search = new ScriptSearch(path(invocation.operands().get(0)), classPath);
    ScriptReport report = new ScriptReport(search, invocation.options());
    report.json().write(invocation.options(), report.summary);
    return report.summary.verdict();
  }
}
