package dev.serialize.internal.runtime;

/** What the main thread of a run does. */
public interface Program {
  void run() throws Throwable;
}
