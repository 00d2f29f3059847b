package dev.serialize.internal.model;

/** A place in the code where an operation happens. */
public class Site {
  /** Stands for JDK code that was not given switch points. */
  public static final Site NONE = new Site("", "", 0, "", 0, false);

  /** The binary name of the class that holds the code. */
  public final String className;

  public final String file;
  public final int line;

  /** The field or method that the instruction names, or the empty string. */
  public final String subject;

  /** The same in every JVM, whatever the order in which classes load. */
  public final long key;

  /** False in the JDK's own code. */
  public final boolean inProgram;

  /** Whether it is in the code of a JDK object, and so counts only in a call that is open. */
  public boolean inside;

  /** Whether it is in the user's own classes, rather than in a library. */
  public boolean own;

  /** For a write: whether a race with it is one of the sound idioms, such as a cached hash. */
  public boolean sound;

  public Site(
      String className, String file, int line, String subject, long key, boolean inProgram) {
    this.className = className;
    this.file = file;
    this.line = line;
    this.subject = subject;
    this.key = key;
    this.inProgram = inProgram;
  }

  /** Returns {@code File.java:17}, or the empty string for {@link #NONE}. */
  @Override
  public final String toString() {
    return line > 0 ? file + ":" + line : file;
  }
}
