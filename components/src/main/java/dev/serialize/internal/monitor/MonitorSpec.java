package dev.serialize.internal.monitor;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is to be explored. Each run has its own copy. */
public final class MonitorSpec<T> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_MANY = 8;

  /** An operation, which is given what the one before it in its protocol returned. */
  public interface Call<T> extends Serializable {
    @Nullable Object on(T monitor, @Nullable Object earlier) throws Throwable;
  }

  /** Makes the monitor. */
  public interface Factory<T> extends Serializable {
    T create() throws Throwable;
  }

  /** An operation that needs no earlier result and gives none. */
  public interface Action<T> extends Call<T> {
    void call(T monitor) throws Throwable;

    @Override
    default @Nullable Object on(T monitor, @Nullable Object earlier) throws Throwable {
      call(monitor);
      return null;
    }
  }

  /** An operation that needs no earlier result and gives one. */
  public interface Query<T> extends Call<T> {
    @Nullable Object call(T monitor) throws Throwable;

    @Override
    default @Nullable Object on(T monitor, @Nullable Object earlier) throws Throwable {
      return call(monitor);
    }
  }

  /** The user's abstraction of the data, or one of their requirements. */
  public interface Observation<T> extends Serializable {
    @Nullable Object of(StateView<T> state) throws Throwable;
  }

  /** A named requirement, which holds if its observation is true. */
  public record Rule<T>(String name, boolean isError, Observation<T> requirement)
      implements Serializable {}

  final Factory<T> factory;
  final Map<String, Call<T>> operations = new LinkedHashMap<>();
  final List<List<String>> protocols = new ArrayList<>();
  public final List<Rule<T>> rules = new ArrayList<>();
  public @Nullable Observation<T> abstraction;
  int many = 2;

  public MonitorSpec(Factory<T> factory) {
    this.factory = factory;
  }

  public void add(String name, Call<T> call) {
    if (name.isBlank() || operations.putIfAbsent(name, call) != null) {
      throw new IllegalArgumentException(
          "each operation needs a name of its own, and '" + name + "' is none");
    }
  }

  public void addProtocol(List<String> names) {
    if (names.size() < 2) {
      throw new IllegalArgumentException("a protocol has at least two operations");
    }
    protocols.add(names);
  }

  public void setMany(int threads) {
    if (threads < 2 || threads > MAX_MANY) {
      throw new IllegalArgumentException("many must be from 2 to " + MAX_MANY + ", not " + threads);
    }
    many = threads;
  }

  /** Throws a {@link UsageException} unless the parts fit together. */
  public void check() {
    if (operations.isEmpty()) {
      throw new UsageException("the monitor has no operation, so there is nothing to explore");
    }
    protocols.forEach(protocol -> protocol.forEach(this::checkName));
  }

  void checkName(String name) {
    if (!operations.containsKey(name)) {
      throw new UsageException(
          "there is no operation '"
              + Text.plain(name)
              + "', only "
              + Text.plain(String.join(", ", operations.keySet())));
    }
  }

  /** What a thread may call next, when it has completed these. */
  List<String> after(List<String> done) {
    Set<String> next = new LinkedHashSet<>();
    if (done.isEmpty()) {
      next.addAll(operations.keySet());
      protocols.forEach(next::removeAll);
    }
    for (List<String> protocol : protocols) {
      if (protocol.size() > done.size() && protocol.subList(0, done.size()).equals(done)) {
        next.add(protocol.get(done.size()));
      }
    }
    return operations.keySet().stream().filter(next::contains).toList();
  }
}
