package dev.serialize.internal.subject;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An object and what threads may do with it. Each run has its own copy. */
public class Operations<T> implements Serializable {
  private static final long serialVersionUID = 1;

  /** An operation, which is given what the one before it in its protocol returned. */
  public interface Call<T> extends Serializable {
    @Nullable Object on(T object, @Nullable Object earlier) throws Throwable;

    /** Whether it cannot be made if that result is null. */
    default boolean needsEarlier() {
      return false;
    }

    default boolean hasResult() {
      return true;
    }
  }

  /** Makes the object. */
  public interface Factory<T> extends Serializable {
    T create() throws Throwable;
  }

  /** An operation that needs no earlier result and gives none. */
  public interface Action<T> extends Call<T> {
    void call(T object) throws Throwable;

    @Override
    default @Nullable Object on(T object, @Nullable Object earlier) throws Throwable {
      call(object);
      return null;
    }

    @Override
    default boolean hasResult() {
      return false;
    }
  }

  public final Factory<? extends T> factory;
  public final Map<String, Call<T>> operations = new LinkedHashMap<>();

  /** Operations that one thread calls in this order. */
  public final List<List<String>> protocols = new ArrayList<>();

  public Operations(Factory<? extends T> factory) {
    this.factory = factory;
  }

  /** The name of an operation without its arguments. */
  public static String methodOf(String operation) {
    int open = operation.indexOf('(');
    String name = open < 0 ? operation : operation.substring(0, open);
    return name.startsWith(MethodCall.ON_OTHER)
        ? name.substring(MethodCall.ON_OTHER.length())
        : name;
  }

  /** The names of their methods, sorted. */
  public static Set<String> methodsOf(Collection<String> operations) {
    return operations.stream()
        .map(Operations::methodOf)
        .collect(Collectors.toCollection(TreeSet::new));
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

  /** Throws a {@link UsageException} unless the parts fit together. */
  public void check() {
    if (operations.isEmpty()) {
      throw new UsageException("there is no operation, so there is nothing to call");
    }
    protocols.forEach(protocol -> protocol.forEach(this::named));
  }

  /** Throws a {@link UsageException} if there is none. */
  public Call<T> named(String name) {
    Call<T> call = operations.get(name);
    if (call == null) {
      throw new UsageException(
          "there is no operation '"
              + Text.plain(name)
              + "', only "
              + Text.shorten(Text.plain(String.join(", ", operations.keySet())), 600));
    }
    return call;
  }

  /** What a thread may call next, when it has completed these. */
  public List<String> after(List<String> done) {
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
