package dev.serialize.internal.rewrite;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What rewriting could not do. Nothing here may pass in silence. */
public final class Limits {
  private final Set<String> reductions = new LinkedHashSet<>();
  private volatile @Nullable String failure;
  private volatile @Nullable String newLoader;
  private volatile boolean forGood;
  private int notes;
  private volatile boolean hasPlainAccesses;

  /** A class that all runs share runs as it is, out of control. */
  void failedForGood(String className, Throwable cause) {
    failed(className, cause);
    forGood = true;
  }

  /** Returns whether there was a limit that lasts only as long as the program's loader does. */
  public boolean forgetProgram() {
    boolean any = newLoader != null || failure != null && !forGood;
    newLoader = null;
    failure = forGood ? failure : null;
    return any;
  }

  /** A class of the program runs as it is, out of control. */
  public void failed(String className, Throwable cause) {
    if (failure == null) {
      failure = "class " + className.replace('/', '.') + " could not be rewritten (" + cause + ")";
    }
  }

  /** A method has fewer switch points than it should. */
  synchronized void reduced(String what) {
    notes++;
    reductions.add(what);
  }

  /** Static state that only a new class loader can make fresh. */
  synchronized void needNewLoader(String why) {
    notes++;
    newLoader = why;
  }

  /** Counts the calls of the two methods above. */
  synchronized int notes() {
    return notes;
  }

  void notePlainAccesses() {
    hasPlainAccesses = true;
  }

  /** Whether the plain accesses of any class have hooks. */
  public boolean hasPlainAccesses() {
    return hasPlainAccesses;
  }

  public @Nullable String failure() {
    return failure;
  }

  public synchronized List<String> reductions() {
    return List.copyOf(reductions);
  }

  public @Nullable String whyNewLoader() {
    return newLoader;
  }
}
