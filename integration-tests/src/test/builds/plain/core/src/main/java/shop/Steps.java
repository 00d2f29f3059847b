package shop;

/** It touches no state, so its code has no switch point. */
final class Steps {
  static int next(int number) {
    return number + 1;
  }
}
