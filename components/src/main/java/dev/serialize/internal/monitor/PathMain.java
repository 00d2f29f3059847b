package dev.serialize.internal.monitor;

import dev.serialize.internal.subject.SubjectText;
import java.util.List;

/** Takes one path through a monitor. A schedule file has this class as its command. */
public final class PathMain {
  private PathMain() {}

  public static void main(String[] arguments) throws Throwable {
    List<String> words = List.of(arguments);

    MonitorRequest request = new MonitorRequest(SubjectText.ofWords(words), 2, true, true);
    MonitorSpec<Object> spec = MonitorRequest.STYLE.ofWords(words, request::spec);
    // The schedule picks the threads, so this strategy is never asked.
    PathDriver.take(spec, new TurnStrategy(), MonitorSearch.goalOf(words), new PathResult());
  }
}
