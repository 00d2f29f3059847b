package dev.serialize.internal.threadsafe;

import java.util.List;

/** Makes histories as a player would have written them, with no run. */
final class Histories {
  /** A count beside a time, with no {@code equals}. */
  static final class Snapshot {
    private long count;
    private long time;

    Snapshot(long count, long time) {
      this.count = count;
      this.time = time;
    }

    long count() {
      return count;
    }

    long time() {
      return time;
    }
  }

  static final SafetySpec<Object> SPEC = new SafetySpec<>(Object::new);

  static {
    List.of("get", "stamp", "add(1)", "add(2)")
        .forEach(name -> SPEC.add(name, (object, earlier) -> null));
  }

  private Histories() {}

  /** One thread makes these calls, and they return these results. */
  static History of(List<String> calls, Object... results) {
    History history = new History(Scenario.alone(calls, SPEC));
    history.subject = new Object();
    for (int i = 0; i < results.length; i++) {
      history.calls[i].began = ++history.time;
      history.calls[i].ended = ++history.time;
      history.calls[i].result = results[i];
    }
    return history;
  }

  static History get(Object result) {
    return of(List.of("get"), result);
  }
}
