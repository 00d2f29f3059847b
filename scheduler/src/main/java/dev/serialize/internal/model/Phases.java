package dev.serialize.internal.model;

/** An order that a driver promises its own code, and that no synchronization shows. */
public interface Phases {
  /** Whether an access that was made at that model time comes before one that is made now. */
  boolean order(long time, Site earlier, Site later);
}
