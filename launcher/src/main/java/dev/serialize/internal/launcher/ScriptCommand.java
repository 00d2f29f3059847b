package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.script.ScriptRun;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** {@code serialize script}. */
final class ScriptCommand extends ComponentCommand {
  @Override
  public String name() {
    return "script";
  }

  @Override
  public String synopsis() {
    return "-cp PATH FILE [options]";
  }

  @Override
  public String purpose() {
    return "Runs each sequence of a tick script, in ConAn's format, under all its schedules.";
  }

  @Override
  String operand() {
    return "one script, as in: script -cp classes buffer.script";
  }

  @Override
  public List<List<String>> ownOptions() {
    return List.of(CLASS_PATH);
  }

  @Override
  public Set<Option> options() {
    Set<Option> options = super.options();
    options.addAll(ScriptReport.OPTIONS);
    return options;
  }

  @Override
  Verdict conduct(Invocation invocation, UserClassPath classPath) throws IOException {
    ScriptRun run = new ScriptRun(path(invocation.operands().get(0)), classPath);
    ScriptReport report = new ScriptReport(run, invocation.options());
    writeJson(invocation.options(), report.summary, report.json());
    return report.summary.verdict();
  }
}
