package dev.serialize.internal.embed;

import static java.util.Objects.requireNonNull;

import dev.serialize.api.Body;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.report.Finding;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** Finds the caller's lambda again among the rewritten copies of its classes. */
public final class Bodies {
  private Bodies() {}

  public static Conclusion search(Options options, Body body) {
    String name = body.getClass().getName().replaceFirst("\\$\\$Lambda.*", "");
    return new Searches(options)
        .conduct(
            body.getClass().getClassLoader(),
            subject(body),
            name,
            () -> false,
            Bodies::replayLines);
  }

  public static List<String> replayLines(Finding finding) {
    List<String> lines = new ArrayList<>();
    if (finding.steps.isEmpty()) {
      lines.add("add the options seed=" + finding.seed + ",runs=1");
    }
    if (!finding.schedule.isEmpty()) {
      lines.add("add the option replay=" + Text.plain(finding.schedule));
    }
    return lines;
  }

  private static Subject subject(Body body) {
    Copy copy = new Copy(body);
    return (Subject.Test)
        loader ->
            () -> {
              ((Body) requireNonNull(copy.in(loader))).run();
            };
  }
}
