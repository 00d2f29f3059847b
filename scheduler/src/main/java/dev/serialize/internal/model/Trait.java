package dev.serialize.internal.model;

/** What a search or an analysis must know of a site, beyond its operation and its effect. */
public enum Trait {
  NONE,
  /** The call asks which threads wait for a lock. */
  SEES_QUEUE,
  /** The call begins an optimistic read, which the caller will validate. */
  READS_OPTIMISTICALLY,
  /** The call takes the next element of a queue, as a pool's worker takes its next task. */
  TAKES_WORK,
  /** The call makes several system calls, between which others can see the files. */
  SEVERAL_SYSTEM_CALLS,
  /** The site is in a fork-join pool, whose threads also share plain fields that have no hooks. */
  IN_POOL,
  /** The site is in one of that pool's queues. */
  IN_POOL_QUEUE,
  /** The site is in such a queue, and follows the plain write that has put a task there. */
  AFTER_POOL_PUSH;

  public boolean isInPool() {
    return this == IN_POOL || isInPoolQueue();
  }

  public boolean isInPoolQueue() {
    return this == IN_POOL_QUEUE || this == AFTER_POOL_PUSH;
  }
}
