package dev.serialize.api;

import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.threadsafe.SafetySearch;
import dev.serialize.internal.threadsafe.SafetySpec;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a class is thread-safe: whatever threads do with it, the results are those of some
 * one-at-a-time order of the same calls.
 *
 * <pre>{@code
 * ThreadSafety.<Queue<Integer>>of(LockFreeQueue::new)
 *     .operation("offer", List.of(1, 2), Queue::offer)
 *     .operation("poll", Queue::poll)
 *     .model(ArrayDeque::new)
 *     .check()
 *     .assertPassed();
 * }</pre>
 *
 * <p>The lambdas are serializable only so that each run can have its own copy of them and of what
 * they capture.
 */
public final class ThreadSafety<T> {
  /** Makes the object in its initial state. */
  @FunctionalInterface
  public interface Factory<T> extends Serializable {
    T create() throws Throwable;
  }

  /** A call whose result is compared. */
  @FunctionalInterface
  public interface Operation<T> extends Serializable {
    @Nullable Object call(T object) throws Throwable;
  }

  /** The same, with an argument. */
  @FunctionalInterface
  public interface OperationWith<T, A> extends Serializable {
    @Nullable Object call(T object, A argument) throws Throwable;
  }

  /** A call that is given the result of an earlier one. */
  @FunctionalInterface
  public interface Follower<T> extends Serializable {
    @Nullable Object call(T object, @Nullable Object earlier) throws Throwable;
  }

  /** A call that has no result. */
  @FunctionalInterface
  public interface Action<T> extends Serializable {
    void call(T object) throws Throwable;
  }

  /** The same, with an argument. */
  @FunctionalInterface
  public interface ActionWith<T, A> extends Serializable {
    void call(T object, A argument) throws Throwable;
  }

  private final Factory<? extends T> factory;
  private final SafetySpec<T> spec;
  private @Nullable Factory<? extends T> modelFactory;
  private Options options = Options.NONE;

  private ThreadSafety(Factory<? extends T> factory) {
    this.factory = factory;
    spec = new SafetySpec<>(factory::create);
  }

  public static <T> ThreadSafety<T> of(Factory<? extends T> factory) {
    return new ThreadSafety<>(factory);
  }

  /** Adds a call whose result is compared. */
  public ThreadSafety<T> operation(String name, Operation<T> operation) {
    spec.add(name, (object, earlier) -> operation.call(object));
    return this;
  }

  /** Adds one such call for each argument, named as in {@code offer(1)}. */
  public <A> ThreadSafety<T> operation(
      String name, List<A> arguments, OperationWith<T, A> operation) {
    for (A argument : arguments) {
      operation(name + "(" + argument + ")", object -> operation.call(object, argument));
    }
    return this;
  }

  /** Adds a call that has no result. */
  public ThreadSafety<T> action(String name, Action<T> action) {
    spec.add(name, (Operations.Action<T>) action::call);
    return this;
  }

  /** Adds one such call for each argument, named as in {@code put(1)}. */
  public <A> ThreadSafety<T> action(String name, List<A> arguments, ActionWith<T, A> action) {
    for (A argument : arguments) {
      action(name + "(" + argument + ")", object -> action.call(object, argument));
    }
    return this;
  }

  /**
   * Adds a call that a thread makes only after an earlier one, whose result is its argument. It is
   * not made if the earlier call threw or returned {@code false}.
   */
  public ThreadSafety<T> following(String earlier, String name, Follower<T> operation) {
    spec.add(name, operation::call);
    return protocol(earlier, name);
  }

  /** Says that a thread makes each of these calls only after the one before it. */
  public ThreadSafety<T> protocol(String... operations) {
    spec.addProtocol(List.of(operations));
    return this;
  }

  /** Says that only one thread at a time uses these operations, named without their arguments. */
  public ThreadSafety<T> oneThread(String... operations) {
    spec.singleThreaded.add(new HashSet<>(List.of(operations)));
    return this;
  }

  /** Takes the results of one-at-a-time orders from this object, which need not be thread-safe. */
  public ThreadSafety<T> model(Factory<? extends T> model) {
    modelFactory = model;
    return this;
  }

  /** The same, for a model of another type. It needs an operation of each name. */
  public ThreadSafety<T> modelledBy(ThreadSafety<?> model) {
    modelFactory = null;
    spec.model = model.spec;
    return this;
  }

  /** Adds a thread to the one scenario to run. Without any, scenarios are made up. */
  public ThreadSafety<T> thread(String... operations) {
    spec.threads.add(List.of(operations));
    return this;
  }

  /** Adds calls that come before the threads of that scenario. */
  public ThreadSafety<T> before(String... operations) {
    spec.before.addAll(List.of(operations));
    return this;
  }

  /** Adds calls that come after them. */
  public ThreadSafety<T> after(String... operations) {
    spec.after.addAll(List.of(operations));
    return this;
  }

  /** Sets options as for {@link Serialize#with}, such as {@code "memory=weak,time=5s"}. */
  public ThreadSafety<T> options(String text) {
    options = Bodies.refusingMisuse(() -> Options.parse(text));
    return this;
  }

  /**
   * Runs the check.
   *
   * @throws IllegalArgumentException if the description or the options cannot be used
   * @throws IllegalStateException if the agent cannot attach to this JVM
   */
  public Result check() {
    if (modelFactory != null) {
      Operations<T> model = new Operations<>(modelFactory::create);
      model.operations.putAll(spec.operations);
      spec.model = model;
    }
    return new Result(Bodies.search(() -> SafetySearch.of(spec, factory, options).searchResult()));
  }
}
