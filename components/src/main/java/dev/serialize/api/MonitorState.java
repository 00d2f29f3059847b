package dev.serialize.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A monitor as a requirement sees it: at the moment when the thread in the critical section has
 * returned or begun to wait. It is valid only during the call that it is passed to. Only Serialize
 * implements this interface.
 */
public interface MonitorState<T> {
  /** One turn of one thread in the critical section, or the expiry of a timer. */
  interface Transition {
    /**
     * The operation that the thread is in; "timeout" for a timer, or the name of a thread that the
     * monitor has started.
     */
    String operation();

    /** Counts from 1 in the order in which threads come; 0 for a timer. */
    int thread();

    /** Whether the call began with this transition, rather than going on after a wait. */
    boolean began();

    /** Whether the call returned. */
    boolean returned();

    /** Whether the call went to wait. */
    boolean waits();

    /** What the call returned, if its operation has a result. */
    @Nullable Object result();

    /** The user's abstraction of the data afterwards; empty if there is none. */
    String data();
  }

  /** The monitor. Its methods may be called if they neither wait nor change it. */
  T object();

  /** The value of one of the monitor's fields, however private. */
  @Nullable Object field(String name);

  /** The value of a field that holds a whole number. */
  long number(String name);

  /** How many threads wait in this operation and have not been woken. */
  int waiting(String operation);

  /** How many threads in this operation are in the entry queue: woken, or about to take a lock. */
  int entering(String operation);

  /** How many calls of this operation have returned on the way here. */
  int returned(String operation);

  /** Whether no call that has begun can go on. */
  boolean atRest();

  /** The transition that led here. In the initial state its operation is "new". */
  Transition last();

  /** The transitions from the initial state to here. */
  List<Transition> path();
}
