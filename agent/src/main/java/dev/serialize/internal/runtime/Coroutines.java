package dev.serialize.internal.runtime;

import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Suspension;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Kotlin coroutines of one run, and the suspending calls that each is in. This only looks, so
 * the schedule is the same without it. It holds objects by their shadows, which keep no garbage.
 */
public final class Coroutines {
  /** Calls in a deeper recursion are not followed. */
  private static final int MAX_DEPTH = 256;

  /**
   * The fields that lead from a suspending function, a flow's collector or a scope to its caller.
   */
  private static final List<String> CALLERS = List.of("completion_", "completion", "uCont");

  /** Those that lead from a wrapper to the suspending function that it will resume. */
  private static final List<String> WRAPPED = List.of("delegate", "continuation");

  /** A scope, such as that of {@code withContext}, is part of the coroutine that opens it. */
  static final class Coroutine {
    final String name;

    /** The innermost one. */
    @Nullable Call calls;

    /** How many of its functions are on the stacks of threads. */
    int runners;

    Coroutine(String name) {
      this.name = name;
    }
  }

  /** Takes the depth of the function that makes the call. */
  record Call(CodeSite site, @Nullable Shadow receiver, int depth, @Nullable Call outer) {}

  /** A suspending function, so many calls away from the object that stands for its coroutine. */
  record Position(Coroutine coroutine, Shadow root, int depth) {}

  private record Holder(String coroutine, Site site) {}

  private final Shadows shadows;
  private final Map<Shadow, Coroutine> alive = new LinkedHashMap<>();
  private final Map<Shadow, Holder> mutexes = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  Coroutines(Shadows shadows) {
    this.shadows = shadows;
  }

  /** Only a job or {@code suspend fun main} counts. A sequence may stay suspended for ever. */
  void created(Object completion, Site launch) {
    if (Site.isOfCoroutines(completion.getClass().getName())
        && field(completion, CALLERS) == null) {
      String given = nameIn(field(completion, List.of("context")));
      String name = given != null ? Text.quote(Text.shorten(given, 60)) : "from " + launch;
      name = given == null && launch == Site.NONE ? "with no name" : name;
      int count = counts.merge(name, 1, Integer::sum);
      String article =
          count > 1 ? "coroutine #" + count : given != null ? "coroutine" : "the coroutine";
      alive.put(keep(completion), new Coroutine(Text.plain(article + " " + name)));
    }
  }

  private static @Nullable String nameIn(@Nullable Object context) {
    if (context == null) {
      return null;
    } else if (context.getClass().getName().equals("kotlinx.coroutines.CoroutineName")) {
      return (String) field(context, List.of("name"));
    } else if (!context.getClass().getName().equals("kotlin.coroutines.CombinedContext")) {
      return null;
    }
    String name = nameIn(field(context, List.of("element")));
    return name != null ? name : nameIn(field(context, List.of("left")));
  }

  /** Returns null if the continuation belongs to none of the coroutines. */
  @Nullable Position find(@Nullable Object continuation) {
    Object frame = continuation;
    for (int links = 0, depth = 0; frame != null && links < MAX_DEPTH; links++) {
      Object caller = field(frame, CALLERS);
      Shadow root = caller == null ? shadows.find(frame) : null;
      Coroutine coroutine = alive.get(root);
      if (root != null && coroutine != null) {
        return new Position(coroutine, root, depth);
      }
      depth += caller == null ? 0 : 1;
      frame = caller == null ? field(frame, WRAPPED) : caller;
    }
    return null;
  }

  /** Returns the caller if the call may suspend, unless a library makes it for the user's code. */
  @Nullable Position call(@Nullable Object receiver, @Nullable Object continuation, CodeSite site) {
    if (receiver != null && isOnMutex(site, "unlock")) {
      mutexes.remove(shadows.find(receiver));
    }
    Position caller = find(continuation);
    Call outer = caller == null ? null : caller.coroutine.calls;
    if (caller == null || !site.own && outer != null && outer.site.own) {
      return null;
    }
    // An earlier call of this function may have thrown.
    endCalls(caller);
    Shadow target = receiver == null ? null : shadows.of(receiver);
    caller.coroutine.calls = new Call(site, target, caller.depth, caller.coroutine.calls);
    return caller;
  }

  /** The function goes on, with the result of its call. */
  void resume(Position function, @Nullable Object result) {
    Call call = function.coroutine.calls;
    if (call != null
        && call.depth == function.depth
        && call.receiver != null
        && isOnMutex(call.site, "lock")
        && (result == null || !result.getClass().getName().equals("kotlin.Result$Failure"))) {
      call.receiver.mentions++;
      mutexes.put(call.receiver, new Holder(function.coroutine.name, call.site));
    }
    endCalls(function);
  }

  /** The function has returned or thrown. */
  void finish(Position function) {
    endCalls(function);
    if (function.depth == 1) {
      alive.remove(function.root);
      function.root.mentions--;
    }
  }

  private static void endCalls(Position function) {
    Coroutine coroutine = function.coroutine;
    while (coroutine.calls != null && coroutine.calls.depth >= function.depth) {
      coroutine.calls = coroutine.calls.outer;
    }
  }

  private static boolean isOnMutex(CodeSite site, String method) {
    return site.owner.startsWith("kotlinx.coroutines.sync.Mutex")
        && site.subject.startsWith(method);
  }

  /** Those that only wait for other coroutines to end come last. */
  List<Suspension> suspended() {
    List<Suspension> all = new ArrayList<>();
    for (Coroutine coroutine : alive.values()) {
      Call call = coroutine.calls;
      if (call != null && coroutine.runners == 0) {
        Holder holder = isOnMutex(call.site, "lock") ? mutexes.get(call.receiver) : null;
        Coroutine joined =
            call.site.subject.matches("join|await") ? alive.get(call.receiver) : null;
        all.add(
            holder != null
                ? new Suspension(coroutine.name, call.site, holder.coroutine, holder.site)
                : new Suspension(
                    coroutine.name, call.site, joined == null ? "" : joined.name, Site.NONE));
      }
    }
    all.sort(Comparator.comparing(Coroutines::isVictim));
    return all;
  }

  private static boolean isVictim(Suspension each) {
    return !each.awaited().isEmpty() && each.locked() == Site.NONE || each.call().takesBlock();
  }

  /**
   * Whether a thread that waits in an event loop has a timer for anything but one timeout. To take
   * that thread's timer away would stop a {@code delay} too.
   */
  public static boolean hasOtherTimers(Task task) {
    if (!task.site.inCoroutines) {
      return false;
    }
    Object loop = task.target == null ? null : task.target.object;
    Object queue = loop == null ? null : field(loop, List.of("_delayed", "_delayed$volatile"));
    Object[] timers = queue == null ? null : (Object[]) field(queue, List.of("a"));
    return timers == null
        || timers[0] == null
        || timers[1] != null
        || !timers[0].getClass().getName().endsWith("$DelayedRunnableTask");
  }

  private Shadow keep(Object object) {
    Shadow shadow = shadows.of(object);
    shadow.mentions++;
    return shadow;
  }

  /** The first of the fields with these names that is not null. */
  private static @Nullable Object field(Object object, List<String> names) {
    try {
      for (Heap.Slot slot : Heap.slots(object.getClass())) {
        Object value = slot.isReference() && names.contains(slot.name()) ? slot.of(object) : null;
        if (value != null) {
          return value;
        }
      }
      return null;
    } catch (LinkageError fieldOfMissingType) {
      return null;
    }
  }
}
