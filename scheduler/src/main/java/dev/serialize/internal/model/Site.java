package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/** A place in the code where an operation happens. */
public class Site {
  /** Stands for JDK code that was not given switch points. */
  public static final Site NONE = new Site("", "", 0, "", 0, false);

  /** The binary name of the class that holds the code. */
  public final String className;

  /** As the class file has them. A reader needs {@link #inSource}. */
  public final String file;

  public final int line;

  /** The field or method that the instruction names, or the empty string. */
  public final String subject;

  /** The same in every JVM, whatever the order in which classes load. */
  public final long key;

  /** False in the JDK's own code. */
  public final boolean inProgram;

  /** Whether it is in Kotlin's library of coroutines, which users know as little as the JDK. */
  public final boolean inCoroutines;

  /** The name of the method that holds the code, if that is known. */
  public String method = "";

  /** The field or variable from which the instruction takes its object, or the empty string. */
  public String holder = "";

  /** For a call: whether the operation is on an argument, and not on the receiver. */
  public boolean isOnArgument;

  private @Nullable String code;

  /** For a call into code without hooks: what that may do. */
  public Effect effect = Effect.NONE;

  public Trait trait = Trait.NONE;

  /** Whether it is in the code of a JDK object, and so counts only in a call that is open. */
  public boolean inside;

  /** Whether it is in the user's own classes, rather than in a library. */
  public boolean own;

  /** For a write: whether a race with it is one of the sound idioms, such as a cached hash. */
  public boolean sound;

  /** For an access by the program to one field or element; otherwise null. */
  public @Nullable AccessMode mode;

  /** Whether that access both reads and writes, as a compare-and-set does. */
  public boolean updates;

  /** Whether it has the hooks that the model of weak memory needs. */
  public boolean mayBeWeak;

  /** Whether it is a read on which alone the end of a loop depends. */
  public boolean isOnlyExit;

  /** Whether it is the read of a getter, which a compiler would put into the caller's loop. */
  public boolean isOfGetter;

  /** How often the run of that number has begun a step here, as far as {@link Pace} counts. */
  int visits;

  int visitedIn;

  public Site(
      String className, String file, int line, String subject, long key, boolean inProgram) {
    this.className = className;
    this.file = file;
    this.line = line;
    this.subject = subject;
    this.key = key;
    this.inProgram = inProgram;
    inCoroutines = isOfCoroutines(className);
  }

  /** See {@link #inCoroutines}. Takes a binary name. */
  public static boolean isOfCoroutines(String className) {
    return className.startsWith("kotlinx.coroutines.")
        || className.startsWith("kotlin.coroutines.");
  }

  /**
   * A site for an {@link Op#ORDER} that no instruction makes. Those of one name order each other.
   */
  public static Site ordering(String name, Effect effect) {
    Site site = new Site("", "", 0, name, 0, false);
    site.effect = effect;
    return site;
  }

  /** Whether it reads or writes a field by its name, which is then the subject. */
  public boolean isField() {
    return false;
  }

  /** For a call: the simple name of the type that the instruction names. */
  public String calledType() {
    return "";
  }

  /**
   * For a call: whether it takes a Kotlin lambda, as those do that begin a coroutine or a scope.
   */
  public boolean takesBlock() {
    return false;
  }

  public boolean isRelaxed() {
    return mode != null && mode != AccessMode.VOLATILE;
  }

  /**
   * Returns {@code pkg.Type.method}, without the numbers that a compiler gives to lambdas and
   * anonymous classes. It outlasts most edits of the file.
   */
  public final String code() {
    String known = code;
    if (known == null) {
      StringBuilder text = new StringBuilder();
      boolean isNumber = false;
      for (char c : (className + '.' + method).toCharArray()) {
        isNumber = c == '$' || isNumber && Character.isDigit(c);
        if (!isNumber || c == '$') {
          text.append(c);
        }
      }
      known = text.toString();
      code = known;
    }
    return known;
  }

  public final SourceMaps.Line inSource() {
    return SourceMaps.lineOf(className, file, line);
  }

  /** Returns {@code File.java:17}, or the empty string for {@link #NONE}. */
  @Override
  public final String toString() {
    return inSource().toString();
  }
}
