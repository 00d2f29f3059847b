package dev.serialize.internal.step;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.UsageException;
import java.util.Locale;
import java.util.Map;

/** A command of the user's. */
record UserCommand(Verb verb, String argument) {
  enum Verb {
    PICK,
    NEXT,
    RUN,
    UNTIL,
    BACK,
    FINISH,
    SAVE,
    SHOW,
    HELP,
    QUIT
  }

  static final String HELP =
      """
        THREAD           let this thread take a step: its number or name, or 'clock'
        (empty line)     take the suggested choice
        run THREAD       let it run until it blocks or ends
        next [N]         take the suggested choices for N steps
        until FILE:LINE  take them until a thread stands at that line
        back [N]         go back N choices, by running the program again
        finish [SEED]    take the suggested choices, or this seed's, to the end
        save FILE        write the schedule so far
        show             show the threads and locks again
        quit             stop here
      n, r, u, b, f, h and q are short for the commands.\
      """;

  private static final Map<String, Verb> SHORT =
      Map.of(
          "n",
          Verb.NEXT,
          "r",
          Verb.RUN,
          "u",
          Verb.UNTIL,
          "b",
          Verb.BACK,
          "f",
          Verb.FINISH,
          "h",
          Verb.HELP,
          "?",
          Verb.HELP,
          "q",
          Verb.QUIT);

  static UserCommand parse(String line) {
    String[] words = line.strip().split("\\s+", 2);
    Verb verb = SHORT.get(words[0]);
    for (Verb known : Verb.values()) {
      verb = known.name().toLowerCase(Locale.ROOT).equals(words[0]) ? known : verb;
    }
    UserCommand command =
        verb == null
            ? new UserCommand(Verb.PICK, line.strip())
            : new UserCommand(verb, words.length > 1 ? words[1] : "");
    command.check();
    return command;
  }

  private void check() {
    switch (verb) {
      case NEXT, BACK -> require("|0*[1-9]\\d{0,17}", "a count of at least 1");
      case FINISH -> {
        if (!argument.isEmpty()) {
          Options.NONE.with(Option.SEED, argument);
        }
      }
      case UNTIL -> require("(.+:)?\\d{1,9}", "a line, as in: until Bank.java:17");
      case RUN -> require(".+", "a thread, as in: run 1");
      case SAVE -> require("[^\\x00]+", "a file, as in: save bug.schedule");
      default -> {}
    }
  }

  private void require(String pattern, String what) {
    if (!argument.matches(pattern)) {
      throw new UsageException(verb.name().toLowerCase(Locale.ROOT) + " takes " + what);
    }
  }

  long count() {
    return argument.isEmpty() ? 1 : Long.parseLong(argument);
  }

  /** For {@code until}. */
  boolean isAt(Site place) {
    return argument.equals(place.toString())
        || argument.equals(String.valueOf(place.inSource().number()));
  }
}
