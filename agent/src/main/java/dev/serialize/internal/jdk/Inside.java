package dev.serialize.internal.jdk;

/** What a run that opens the JDK finds inside the objects of a class. */
public enum Inside {
  /** Nothing to look into: a value, the JVM's machinery, a stream that locks. */
  NONE,
  /** Has no state of its own, and may wrap an object that has. */
  WRAPPER,
  /** Writes its fields with no lock. Each access is a plain one. */
  PLAIN,
  /** A collection or adder of {@code java.util.concurrent}. Each access is a volatile one. */
  CONCURRENT,
  /** One of those that has a lock. Another thread can come between two of its uses of that. */
  LOCKED,
  /** The same with a monitor. */
  SYNCHRONIZED,
  /** A stream with nothing to look into. Only the order of the calls on it counts. */
  STREAM
}
