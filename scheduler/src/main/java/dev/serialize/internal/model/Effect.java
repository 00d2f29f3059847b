package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * What a call into code without hooks reads, writes, acquires and releases. The agent works it out,
 * and searches, the race detector and weak memory take it from the call's {@link Site}.
 *
 * @param range the state that the call can reach
 * @param writes whether it may change that state
 */
public record Effect(Range range, boolean writes, Order order) {
  /** That of a pure call. */
  public static final Effect NONE = new Effect(Range.NOTHING, false, Order.NONE);

  /** Each range includes those before it. */
  public enum Range {
    NOTHING,
    /** Its receiver and its arguments, and what they lead to. */
    OPERANDS,
    /** The JDK's static state and the world outside, such as files and native memory. */
    JVM,
    /** The program's own fields too, as a method handle can. */
    ANYTHING
  }

  /** For a fence, which touches nothing. */
  public static Effect ordering(Order order) {
    return new Effect(Range.NOTHING, false, order);
  }

  /** For a call that acquires and, if it writes, releases. */
  public static Effect synchronizing(Range range, boolean writes) {
    return new Effect(range, writes, writes ? Order.BOTH : Order.ACQUIRE);
  }

  /** For a call that is like a plain access to its operands. */
  public static Effect plain(boolean writes) {
    return new Effect(Range.OPERANDS, writes, Order.NONE);
  }

  /** Written out, since linking a record's own would add a tenth to the agent's start. */
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Effect other
        && range == other.range
        && writes == other.writes
        && order == other.order;
  }

  @Override
  public int hashCode() {
    return (range.ordinal() * 4 + order.ordinal()) * 2 + (writes ? 1 : 0);
  }

  public boolean synchronizes() {
    return order != Order.NONE;
  }

  public boolean reachesBeyondOperands() {
    return range == Range.JVM || range == Range.ANYTHING;
  }
}
