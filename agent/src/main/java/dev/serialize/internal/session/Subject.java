package dev.serialize.internal.session;

import dev.serialize.internal.runtime.Program;

/** What is run again and again: a main method or a test. */
public interface Subject {
  /** The program in the classes of this loader. Called outside any run, once for each loader. */
  Program in(ClassLoader loader);

  /** False if to exit, even with status 0, is to skip checks that are still to come. */
  default boolean mayExit() {
    return true;
  }

  /** A subject that is over when its method returns, as a test is, whatever threads are left. */
  interface Test extends Subject {}
}
