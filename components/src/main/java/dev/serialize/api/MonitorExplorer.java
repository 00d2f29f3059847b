package dev.serialize.api;

import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.monitor.MonitorSearch;
import dev.serialize.internal.monitor.MonitorSpec;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.subject.Operations;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Explores the abstract states of one concurrent class, with as many threads as they take.
 *
 * <pre>{@code
 * MonitorExplorer.of(() -> new Buffer(2))
 *     .operation("put", buffer -> buffer.put(1))
 *     .operation("take", Buffer::take)
 *     .abstraction(state -> state.number("count"))
 *     .require("never below empty", state -> state.number("count") >= 0)
 *     .explore()
 *     .assertPassed();
 * }</pre>
 *
 * <p>Exceptions, deadlocks and waiters that are left asleep need no requirement. The lambdas are
 * serializable only so that each run can have its own copy of them and of what they capture.
 */
public final class MonitorExplorer<T> {
  /** Makes the monitor in its initial state. */
  @FunctionalInterface
  public interface Factory<T> extends Serializable {
    T create() throws Throwable;
  }

  /** One call of the monitor. */
  @FunctionalInterface
  public interface Operation<T> extends Serializable {
    void call(T monitor) throws Throwable;
  }

  /** One call of the monitor, whose result requirements can see. */
  @FunctionalInterface
  public interface Query<T> extends Serializable {
    @Nullable Object call(T monitor) throws Throwable;
  }

  /** States whose values have the same {@code toString()} count as one. */
  @FunctionalInterface
  public interface Abstraction<T> extends Serializable {
    @Nullable Object of(MonitorState<T> state) throws Throwable;
  }

  /** Something that must hold after every transition. */
  @FunctionalInterface
  public interface Requirement<T> extends Serializable {
    boolean holds(MonitorState<T> state) throws Throwable;
  }

  private final Factory<T> factory;
  private final MonitorSpec<T> spec;
  private Options options = Options.NONE;

  private MonitorExplorer(Factory<T> factory) {
    this.factory = factory;
    spec = new MonitorSpec<>(factory::create);
  }

  public static <T> MonitorExplorer<T> of(Factory<T> factory) {
    return new MonitorExplorer<>(factory);
  }

  /** Adds an operation, which any number of threads may call. */
  public MonitorExplorer<T> operation(String name, Operation<T> operation) {
    spec.add(name, (Operations.Action<T>) operation::call);
    return this;
  }

  /** Adds an operation whose result {@link MonitorState.Transition#result} gives. */
  public MonitorExplorer<T> query(String name, Query<T> query) {
    spec.add(name, (monitor, earlier) -> query.call(monitor));
    return this;
  }

  /**
   * Says that one thread calls these operations in this order, as an exit follows its enter. A
   * query that returns {@code false} ends its thread's protocol.
   */
  public MonitorExplorer<T> protocol(String... operations) {
    spec.addProtocol(List.of(operations));
    return this;
  }

  /**
   * Sets what of the data tells states apart. Without it, that is all fields, with large numbers
   * alike.
   */
  public MonitorExplorer<T> abstraction(Abstraction<T> abstraction) {
    spec.abstraction = view -> abstraction.of(new ViewedState<>(view));
    return this;
  }

  /**
   * Adds a requirement whose violation is an error. The search does not go on from such a state.
   */
  public MonitorExplorer<T> require(String name, Requirement<T> requirement) {
    spec.rules.add(new MonitorSpec.Rule<>(name, true, observing(requirement)));
    return this;
  }

  /** Adds a requirement whose violation is a warning. */
  public MonitorExplorer<T> warnUnless(String name, Requirement<T> requirement) {
    spec.rules.add(new MonitorSpec.Rule<>(name, false, observing(requirement)));
    return this;
  }

  private static <T> MonitorSpec.Observation<T> observing(Requirement<T> requirement) {
    return view -> requirement.holds(new ViewedState<>(view));
  }

  /** Sets from how many on the threads in one place are "many". The default is 2. */
  public MonitorExplorer<T> many(int threads) {
    spec.setMany(threads);
    return this;
  }

  /**
   * Also interrupts waiters, one on each path. The call may then throw. Any other waiter must still
   * be able to go on.
   */
  public MonitorExplorer<T> interrupts() {
    spec.interrupts = true;
    return this;
  }

  /** Sets options as for {@link Serialize#with}, such as {@code "races=fail,time=5s"}. */
  public MonitorExplorer<T> options(String text) {
    options = Bodies.refusingMisuse(() -> Options.parse(text));
    return this;
  }

  /**
   * Explores the monitor.
   *
   * @throws IllegalArgumentException if the description or the options cannot be used
   * @throws IllegalStateException if the agent cannot attach to this JVM
   */
  public MonitorReport explore() {
    return new MonitorReport(Bodies.search(() -> MonitorSearch.of(spec, factory, options)));
  }
}
