package dev.serialize.internal.subject;

/**
 * Which of the simple values a guessed argument takes.
 *
 * @param variant 0 or 1: which boolean, enum constant or kind of function
 */
public record Pick(int number, String word, int variant) {
  static final Pick FIRST = new Pick(1, "a", 0);
  static final Pick SECOND = new Pick(2, "b", 1);
}
