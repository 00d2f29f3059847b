package dev.serialize.internal.monitor;

import dev.serialize.internal.subject.Operations;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is to be explored. Each run has its own copy. */
public final class MonitorSpec<T> extends Operations<T> {
  private static final long serialVersionUID = 1;
  private static final int MAX_MANY = 8;

  /** The user's abstraction of the data, or one of their requirements. */
  public interface Observation<T> extends Serializable {
    @Nullable Object of(StateView<T> state) throws Throwable;
  }

  /** A named requirement, which holds if its observation is true. */
  public record Rule<T>(String name, boolean isError, Observation<T> requirement)
      implements Serializable {}

  public final List<Rule<T>> rules = new ArrayList<>();
  public @Nullable Observation<T> abstraction;

  /** Whether waiters are interrupted too. */
  public boolean interrupts;

  int many = 2;

  public MonitorSpec(Operations.Factory<? extends T> factory) {
    super(factory);
  }

  public void setMany(int threads) {
    if (threads < 2 || threads > MAX_MANY) {
      throw new IllegalArgumentException("many must be from 2 to " + MAX_MANY + ", not " + threads);
    }
    many = threads;
  }
}
