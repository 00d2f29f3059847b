package dev.serialize.internal.model;

import java.util.Locale;
import java.util.Set;

/** A way in which a search can fall short of every behaviour of the program. */
public enum Gap {
  /** The details are sentences. A search with this gap has no verdict. */
  OUT_OF_REACH("%s"),
  RACE("the program has a data race, whose orders only points=all explores"),
  /** The details are sentences, each about a call that uses data which another thread uses too. */
  POSSIBLE_RACE("the program may have a data race, whose orders only points=all explores"),
  /** The details are classes. */
  RACE_IN_JDK("there is a data race inside %s, and not all of that code has switch points"),
  /** The details are classes, whose calls have switch points inside once the JDK is open. */
  CLOSED_CALLS("assuming that each call on %s is atomic"),
  /** The details are classes, whose calls no option takes apart. */
  OPAQUE_CALLS("assuming that each call on %s is atomic"),
  /** The details are sentences. */
  INITIALIZERS("not every order in which threads initialize classes"),
  /** The details are sentences. */
  CLOCK("not every time that the program could read from the clock"),
  CHANCE("only one of the values of each random number"),
  IDENTITY_HASHES(
      "only one of the orders that identity hashes, Set.of, Map.of and reflection can give"),
  COLLECTOR("not the moments at which the collector could clear a reference"),
  CARRIERS("not every way in which virtual threads could run out of carriers"),
  FAULTS("no run with more than two faults"),
  /** Only the monitor explorer has this one. */
  LARGE_NUMBERS("not the states that differ only in large numbers");

  private final String wording;

  Gap(String wording) {
    this.wording = wording;
  }

  /** Its name in JSON and in state files, which must not change. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether each of its details is shown as a warning, and not in its wording. */
  boolean warns() {
    return !wording.contains("%s");
  }

  String describe(Set<String> details) {
    return wording.replace("%s", String.join(this == OUT_OF_REACH ? ", and " : " or ", details));
  }
}
