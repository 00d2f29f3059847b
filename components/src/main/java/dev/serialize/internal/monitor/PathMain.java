package dev.serialize.internal.monitor;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.SubjectText;
import java.util.List;

/** Takes one path through a monitor. A schedule file has this class as its command. */
public final class PathMain {
  private PathMain() {}

  public static void main(String[] arguments) throws Throwable {
    List<String> words = List.of(arguments);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    MonitorRequest request = new MonitorRequest(SubjectText.ofWords(words), 2, true, true);
    MonitorSpec<Object> spec =
        new RunControl().quietly(() -> request.spec(request.calls(Expressions.COMPILED, loader)));
    // The schedule picks the threads, so this strategy is never asked.
    PathDriver.take(spec, new TurnStrategy(), MonitorSearch.goalOf(words), new PathResult());
  }
}
