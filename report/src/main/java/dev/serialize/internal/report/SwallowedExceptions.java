package dev.serialize.internal.report;

import dev.serialize.internal.journal.Callers;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Swallowed;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Words the last exceptions that were caught before a hang. One may have cut short the work that
 * the others wait for.
 */
final class SwallowedExceptions {
  private static final int MAX_SHOWN = 3;
  private static final int MAX_MESSAGE = 200;

  private SwallowedExceptions() {}

  /** One sentence for each, those of futures first and then the latest. */
  static List<String> of(List<Task> tasks, Names names) {
    List<Swallowed> all =
        tasks.stream()
            .flatMap(task -> Stream.of(task.kept, task.caught))
            .filter(Objects::nonNull)
            .filter(each -> placeOf(each.thrown()) != Site.NONE)
            .sorted(
                Comparator.<Swallowed, Boolean>comparing(each -> !each.isKept())
                    .thenComparingLong(each -> -each.step()))
            .limit(MAX_SHOWN)
            .toList();
    return all.stream()
        .map(
            each ->
                names.quoted(each.task())
                    + " threw "
                    + Text.plain(Text.shorten(Text.describe(each.thrown()), MAX_MESSAGE))
                    + Narrator.at(placeOf(each.thrown()))
                    + (each.isKept()
                        ? ". A Future has kept that."
                        : ". A handler has caught that."))
        .toList();
  }

  private static Site placeOf(Throwable thrown) {
    return Callers.of(thrown.getStackTrace());
  }
}
