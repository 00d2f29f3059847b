package dev.serialize.internal.jdk;

/** Which operation of the model a call on an object is. */
public enum Role {
  /** None of its own: the call is opaque, or goes to the program's code. */
  NONE,
  /** None, since the object runs tasks and has switch points inside. */
  OPEN,
  /** One call on a thread-safe object. */
  SAFE,
  /** A plain access to all of the object. */
  UNSAFE,
  /** Whatever a call on the object that it wraps is. */
  WRAPPER
}
