package dev.serialize.internal.step;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;

/**
 * A choice as the user is asked it.
 *
 * @param suggested the id of the option that an empty answer takes
 */
record Question(Choice choice, int suggested) {
  /** Whether it comes between two steps, rather than in the middle of one. */
  boolean isBetweenSteps() {
    return choice.kind() == Choice.Topic.THREAD;
  }

  boolean offers(Task task) {
    return choice.options().stream().anyMatch(option -> option.thread() == task);
  }

  String text(Names names) {
    Choice.Option option = choice.withId(suggested);
    // A schedule may move a clock that is no candidate.
    String answer = option == null ? "clock" : option.label();
    return choice
            .kind()
            .question
            .replace("{options}", labels())
            .replace("{thread}", isBetweenSteps() ? "" : names.quoted(choice.task()))
        + " ["
        + answer
        + "] ";
  }

  /** Reads an answer, and throws if it is not among the options. */
  int read(String answer, Names names) {
    if (answer.isEmpty()) {
      return suggested;
    }
    String label = answer.equals("y") ? Choice.Option.YES.label() : answer;
    return choice.options().stream()
        .filter(option -> label.equals(option.label()))
        .findFirst()
        .or(
            () ->
                choice.options().stream()
                    .filter(
                        option ->
                            option.thread() != null && answer.equals(names.of(option.thread())))
                    .findFirst())
        .orElseThrow(
            () ->
                new UsageException(
                    "'"
                        + Text.shorten(answer, 40)
                        + "' is no choice here: pick "
                        + labels()
                        + ", or type help"))
        .id();
  }

  private String labels() {
    List<String> labels = choice.options().stream().map(Choice.Option::label).toList();
    int last = labels.size() - 1;
    return Text.shorten(
        (last == 0 ? "" : String.join(", ", labels.subList(0, last)) + " or ") + labels.get(last),
        200);
  }
}
