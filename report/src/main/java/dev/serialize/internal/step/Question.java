package dev.serialize.internal.step;

import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;

/**
 * A choice to be made.
 *
 * @param options the threads to choose from; for {@link Kind#SPURIOUS} the one that waits
 * @param suggested the id of a thread; for {@link Kind#SPURIOUS} 1 for yes and 0 for no
 */
record Question(Kind kind, List<Task> options, int suggested) {
  enum Kind {
    THREAD,
    WAITER,
    SPURIOUS
  }

  String text(Names names) {
    String answer = suggested == Task.CLOCK ? "clock" : String.valueOf(suggested);
    return switch (kind) {
      case THREAD -> "Who runs next? [" + answer + "] ";
      case WAITER -> "Whom does notify wake, " + choices() + "? [" + answer + "] ";
      case SPURIOUS ->
          "Does the wait of "
              + names.quoted(options.get(0))
              + " return for no reason? ["
              + (suggested == 1 ? "yes" : "no")
              + "] ";
    };
  }

  /** Reads an answer, and throws if it is not among the options. */
  int read(String answer, Names names) {
    if (answer.isEmpty()) {
      return suggested;
    }
    if (kind == Kind.SPURIOUS) {
      if (!answer.matches("y|yes|no")) {
        throw new UsageException("answer yes or no");
      }
      return answer.equals("no") ? 0 : 1;
    }
    return options.stream()
        .filter(task -> answer.equals(label(task)))
        .findFirst()
        .or(() -> options.stream().filter(task -> answer.equals(names.of(task))).findFirst())
        .orElseThrow(
            () ->
                new UsageException(
                    "'"
                        + Text.shorten(answer, 40)
                        + "' is no choice here: pick "
                        + choices()
                        + ", or type help"))
        .id;
  }

  private String choices() {
    List<String> labels = options.stream().map(Question::label).toList();
    int last = labels.size() - 1;
    return Text.shorten(
        (last == 0 ? "" : String.join(", ", labels.subList(0, last)) + " or ") + labels.get(last),
        200);
  }

  private static String label(Task task) {
    return task.id == Task.CLOCK ? "clock" : String.valueOf(task.id);
  }
}
