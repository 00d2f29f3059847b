package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.drive.Controls;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The driver of one run: makes the monitor, takes a path, and looks at where that ends. */
final class Walk<T> {
  /** How often a call is repeated to get through states that the user's abstraction has alike. */
  static final int MAX_REPEATS = 100;

  /**
   * What a run is to do.
   *
   * @param target the key of the breach that is to end the run as a failure; empty in the search
   * @param unknown whether what the run has come to is new, and so worth a closer look
   */
  record Errand(List<Turn> path, String target, Predicate<Sighting> unknown) {
    /** The run that shows a breach. */
    Errand(List<Turn> path, String target) {
      this(path, target, sighting -> false);
    }
  }

  private static final ClassValue<Set<Long>> CONSTANTS =
      new ClassValue<>() {
        @Override
        protected Set<Long> computeValue(Class<?> type) {
          return MethodHints.comparedConstants(type);
        }
      };

  private final Controls controls;
  private final Blueprint<T> blueprint;
  private final Usher usher;
  private final Errand errand;
  private final Sighting sighting;
  private final T monitor;
  private final Crowd<T> crowd;
  private final List<Passage> passages = new ArrayList<>();
  private final StateView<T> view;
  private final Inspection<T> inspection;
  private final long limit;

  private Walk(
      Controls controls,
      Blueprint<T> blueprint,
      T monitor,
      Usher usher,
      Errand errand,
      Sighting sighting) {
    this.controls = controls;
    this.blueprint = blueprint;
    this.monitor = monitor;
    this.usher = usher;
    this.errand = errand;
    this.sighting = sighting;
    crowd = new Crowd<>(controls, usher, blueprint, monitor);
    view = new StateView<>(monitor, blueprint, crowd, passages);
    inspection = new Inspection<>(controls, view, sighting, errand.target());
    limit = controls.quietly(this::limit);
    sighting.size = limit - 1;
  }

  /** Runs on the main thread of a run, and ends that run. */
  static <T> void take(Blueprint<T> blueprint, Usher usher, Errand errand, Sighting sighting)
      throws Throwable {
    Controls controls = new Controls();
    controls.scheduler.watch(
        new Listener() {
          @Override
          public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
            sighting.wokeOne |=
                op == Op.NOTIFY && detail >= 0 || op == Op.CALL && site.subject.equals("signal");
          }

          @Override
          public void step(Task task) {
            if (Controls.loopsForEver(task)) {
              String message = "\"" + task.name() + "\" never leaves the loop at " + task.site;
              controls.scheduler.stop(
                  Ending.failure(
                      Ending.Kind.LIVELOCK, message, task.site.toString(), List.of(task)));
            }
          }
        });
    T monitor = requireNonNull(blueprint.factory.create(), "the factory returned null");
    // From here on the driver gives way only where it says so.
    controls.self.atomic++;
    try {
      new Walk<>(controls, blueprint, monitor, usher, errand, sighting).follow();
    } catch (UsageException e) {
      sighting.misuse = e;
      throw controls.end(Ending.inconclusive(String.valueOf(e.getMessage())));
    }
    throw controls.end(Ending.PASS);
  }

  private long limit() {
    FieldDigest digest = new FieldDigest(0);
    digest.of(monitor);
    if (blueprint.abstraction == null) {
      sighting.oversize =
          digest.numbers.stream()
              .filter(size -> size > FieldDigest.MAX_SIZE && size < Integer.MAX_VALUE)
              .findFirst()
              .orElse(0L);
    }
    digest.numbers.addAll(CONSTANTS.get(monitor.getClass()));
    return FieldDigest.limitFor(digest.numbers);
  }

  private void follow() {
    List<Turn> path = errand.path();
    String data = observe();
    for (Turn turn : path.subList(0, Math.max(0, path.size() - 1))) {
      data = step(turn);
    }
    AbstractState state = stateOf(data);
    if (path.isEmpty()) {
      inspection.inspect(null, isConsistent());
    } else {
      state = finish(path.get(path.size() - 1), state);
    }
    listMoves();
    sighting.state = state;
    sighting.sleepers = AbstractState.sleepers(crowd.alive());
    sighting.fields = digest(limit);
    boolean wanted =
        errand.target().isEmpty()
            ? errand.unknown().test(sighting)
            : errand.target().startsWith("dormancy");
    if (wanted && sighting.breaches.stream().noneMatch(Breach::endsPath)) {
      inspection.wakeSleepers();
    }
  }

  /**
   * Takes the last turn. With "between empty and full" as one state, only repeats can fill a
   * buffer.
   */
  private AbstractState finish(Turn last, AbstractState before) {
    for (int repeats = 1; ; repeats++) {
      String fields = digest(Long.MAX_VALUE);
      AbstractState state = stateOf(step(last));
      Passage passage = passages.get(passages.size() - 1);
      Caller caller = crowd.of(passage.thread);
      sighting.unchanged = fields.equals(digest(Long.MAX_VALUE));
      sighting.edge = passage.label() + (repeats > 1 ? ", " + repeats + " times" : "");
      sighting.alternatives = List.copyOf(usher.alternatives);
      sighting.futile =
          passage.began
              && caller != null
              && !caller.task.hasEnded()
              && caller.place() == Caller.Place.BLOCKED
              && !usher.wentOn
              && sighting.unchanged
              && !caller.holdsLock();
      inspection.inspect(caller, isConsistent());
      boolean plateau =
          blueprint.abstraction != null
              && errand.target().isEmpty()
              && last.thread() == Turn.FRESH
              && state.key().equals(before.key())
              && !sighting.unchanged
              && sighting.breaches.isEmpty()
              && sighting.alternatives.stream().allMatch(count -> count == 1)
              && crowd.alive().stream()
                  .allMatch(other -> other.operation.equals(last.operation()) && !other.canGoOn());
      if (!plateau || repeats == MAX_REPEATS) {
        return state;
      }
    }
  }

  private String step(Turn turn) {
    sighting.path.add(turn);
    Passage passage = crowd.take(turn);
    if (passage == null) {
      throw controls.end(
          Ending.inconclusive(
              "step "
                  + sighting.path.size()
                  + " of the path ("
                  + turn.word()
                  + ") is no longer possible; the monitor has changed or is not deterministic"));
    }
    passages.add(passage);
    passage.data = observe();
    sighting.story.add(passage.toString());
    return passage.data;
  }

  /** Whether no thread is in the middle of a critical section, so the user's code may look. */
  private boolean isConsistent() {
    return crowd.callers.stream().noneMatch(caller -> !caller.resting && caller.holdsLock());
  }

  private String observe() {
    Blueprint.Observation<T> abstraction = blueprint.abstraction;
    if (abstraction == null || !isConsistent()) {
      return "";
    }
    sighting.observing = true;
    try {
      Object value = abstraction.of(view);
      String text = Arrays.deepToString(new Object[] {value});
      sighting.observing = false;
      return text.substring(1, text.length() - 1);
    } catch (Throwable e) {
      Controls.passOn(e);
      throw e instanceof UsageException misuse
          ? misuse
          : new UsageException("the abstraction threw " + Controls.describe(e), e);
    }
  }

  private AbstractState stateOf(String abstracted) {
    String data = blueprint.abstraction != null && isConsistent() ? abstracted : digest(limit);
    return AbstractState.of(data, crowd.callers, blueprint.many);
  }

  private String digest(long upTo) {
    return controls.quietly(() -> new FieldDigest(upTo).of(monitor));
  }

  /** One move for each kind of thread: the others of its kind would lead to the same state. */
  private void listMoves() {
    Set<String> kinds = new HashSet<>();
    boolean busy = false;
    for (Caller caller : crowd.alive()) {
      boolean first = kinds.add(caller.kind());
      busy |= caller.canGoOn();
      sighting.someoneWoken |= caller.canGoOn() && caller.waits;
      sighting.paused += caller.canGoOn() && !caller.waits && caller.introduced ? 1 : 0;
      if (first && caller.resting) {
        blueprint
            .after(caller.done)
            .forEach(next -> sighting.calls.add(new Turn(caller.task.id, next)));
      } else if (first && caller.task.isEnabled()) {
        sighting.onward.add(new Turn(caller.task.id, ""));
      }
    }
    if (!busy && controls.scheduler.clock.hasTimers()) {
      sighting.onward.add(new Turn(Task.CLOCK, ""));
    }
    blueprint.after(List.of()).forEach(name -> sighting.calls.add(new Turn(Turn.FRESH, name)));
  }
}
