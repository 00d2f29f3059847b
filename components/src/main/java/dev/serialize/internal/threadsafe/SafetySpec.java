package dev.serialize.internal.threadsafe;

import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is to be checked. Each run has its own copy. */
public final class SafetySpec<T> extends Operations<T> {
  private static final long serialVersionUID = 1;

  /** What makes the one-at-a-time runs; null if the class itself does. */
  public @Nullable Operations<?> model;

  /** Groups of methods, each of which only one thread at a time may use. */
  public final List<Set<String>> singleThreaded = new ArrayList<>();

  /** The one scenario to run. If it has no threads, scenarios are made up. */
  public final List<String> before = new ArrayList<>();

  public final List<List<String>> threads = new ArrayList<>();
  public final List<String> after = new ArrayList<>();

  /** Operations that are only for a look at the object, if no other gives one. */
  final Set<String> lastResort = new HashSet<>();

  public SafetySpec(Operations.Factory<? extends T> factory) {
    super(factory);
  }

  @Override
  public void check() {
    super.check();
    if (model != null) {
      operations.keySet().forEach(model::named);
    }
    Set<String> methods = methodsOf(operations.keySet());
    for (String method : singleThreaded.stream().flatMap(Set::stream).toList()) {
      if (!methods.contains(method)) {
        throw new UsageException(
            Text.plain(
                "'"
                    + method
                    + "' is to have one thread, but is not among the calls: "
                    + String.join(", ", methods)));
      }
    }
    if (threads.isEmpty() && !(before.isEmpty() && after.isEmpty())) {
      throw new UsageException("a scenario needs at least one thread");
    }
    Scenario fixed = fixed();
    if (fixed != null && !fixed.isWhole()) {
      throw new UsageException(
          "in a scenario, a later call of a protocol needs the earlier one in its thread");
    }
  }

  @Nullable Scenario fixed() {
    return threads.isEmpty() ? null : new Scenario(before, threads, after, this);
  }
}
