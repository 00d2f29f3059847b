package dev.serialize.internal.model;

/**
 * An exception that a handler has caught. It may be why a thread never did what others wait for.
 *
 * @param isKept whether an executor or a future has caught it, and not the program
 */
public record Swallowed(Task task, Throwable thrown, boolean isKept, long step) {}
