package dev.serialize.internal.options;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;

/** Suggests what a misspelt word was meant to be. */
public final class Spelling {
  /** A longer word is near nothing, and would be slow to compare. */
  private static final int MAX_WORD = 100;

  private Spelling() {}

  /** Returns "; did you mean 'x'?", or nothing if no word is near. */
  public static String suggest(String word, Collection<String> words, String prefix) {
    if (word.length() > MAX_WORD) {
      return "";
    }
    String best = null;
    int least = Math.max(2, word.length() / 3) + 1;
    for (String candidate : words) {
      // A shortened word, or the right letters in the wrong order, is as near as can be.
      boolean near =
          word.length() > 2 && candidate.startsWith(word)
              || Arrays.equals(
                  word.chars().sorted().toArray(), candidate.chars().sorted().toArray());
      int distance = near ? 1 : distance(word.toLowerCase(Locale.ROOT), candidate);
      if (distance < least) {
        least = distance;
        best = candidate;
      }
    }
    return best == null ? "" : "; did you mean '" + prefix + best + "'?";
  }

  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
