package dev.serialize.internal.launcher;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.monitor.ExplorerResult;
import dev.serialize.internal.monitor.GraphDrawing;
import dev.serialize.internal.monitor.GuessedSearch;
import dev.serialize.internal.monitor.MonitorRequest;
import dev.serialize.internal.monitor.PathViolation;
import dev.serialize.internal.monitor.StateGraph;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;

/** {@code serialize monitor}. */
final class MonitorCommand extends ComponentCommand {
  MonitorCommand() {
    super(
        "monitor",
        "-cp PATH 'CLASS(ARGUMENTS)' [options]",
        "Explores the states of one class, with as many threads as they take.",
        "one class with its constructor's arguments, as in: monitor -cp classes 'Buffer(2)'");
    takes(Option.KEEP_GOING);
    ownOptions.add(CALLS);
    ownOptions.add(PROTOCOL);
    takes("--interrupts", "", "Interrupt waiters too; --interrupts=false does not. Default: true.");
    takes("--many", "N", "From how many on the threads in one place count as many. Default: 2.");
    takes(
        "--strict",
        "",
        "Every exception is an error, even one that looks like a refusal of the call.");
    takes("--dot", "PATH", "Write the state graph to this file, for Graphviz.");
    takes("--html", "PATH", "Write the state graph to this file, as a web page.");
  }

  @Override
  Verdict conduct(Invocation invocation, UserClassPath classPath) throws IOException {
    Map<String, String> own = invocation.own();
    int many = invocation.number("--many", 2, 2, 8);
    Stream.of("--dot", "--html")
        .filter(own::containsKey)
        .forEach(option -> TextFiles.checkWritable(path(own.getOrDefault(option, "")), false));
    MonitorRequest request =
        new MonitorRequest(
            subject(invocation),
            many,
            Boolean.parseBoolean(own.get("--strict")),
            Boolean.parseBoolean(own.getOrDefault("--interrupts", "true")));
    Attachment.ensure();
    ExplorerResult explored;
    try (Expressions expressions = Expressions.on(classPath)) {
      explored =
          new GuessedSearch(request, expressions)
              .conduct(invocation.options(), remark -> Console.say(Text.plain(remark)));
    }
    Console.print(explored.describe());
    Printer.printFirst(invocation.options(), explored.summary());
    if (own.containsKey("--dot")) {
      TextFiles.write(path(own.get("--dot")), GraphDrawing.dot(explored.graph()));
    }
    if (own.containsKey("--html")) {
      TextFiles.write(path(own.get("--html")), GraphDrawing.page(explored));
    }
    StateGraph graph = explored.graph();
    new JsonFields()
        .with("states", graph.size())
        .with("transitions", graph.transitions())
        .with("paths", graph.paths())
        .with("violations", explored.violations().stream().map(MonitorCommand::json).toList())
        .write(invocation.options(), explored.summary());
    return explored.summary().verdict();
  }

  private static JsonFields json(PathViolation violation) {
    return new JsonFields()
        .with("kind", violation.kind().label())
        .with("error", violation.isError())
        .with("name", violation.name())
        .with("message", violation.message())
        .with("path", violation.story());
  }
}
