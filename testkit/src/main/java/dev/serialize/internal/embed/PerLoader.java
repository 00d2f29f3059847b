package dev.serialize.internal.embed;

import java.io.IOException;

/** Gives a run its own version of an object, made of that run's classes. */
public interface PerLoader<T> {
  /** Called inside a run. */
  T in(ClassLoader loader) throws ReflectiveOperationException, IOException;
}
