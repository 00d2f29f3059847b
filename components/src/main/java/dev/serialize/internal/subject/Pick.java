package dev.serialize.internal.subject;

/**
 * Which of the simple values a guessed argument takes.
 *
 * @param variant 0 or 1: which boolean, enum constant or kind of function
 * @param filling what the setters of an argument are given
 */
public record Pick(int number, String word, int variant, Filling filling) {
  /** Whether an argument's setters are called, and with which values. */
  public enum Filling {
    NONE,
    /** Each setter gets this pick. */
    ALIKE,
    /** Setters of one type get this pick and the other in turn, as a source and a target need. */
    ALTERNATING
  }

  static final Pick FIRST = new Pick(1, "a", 0);
  static final Pick SECOND = new Pick(2, "b", 1);

  public Pick(int number, String word, int variant) {
    this(number, word, variant, Filling.NONE);
  }

  public Pick with(Filling other) {
    return new Pick(number, word, variant, other);
  }
}
